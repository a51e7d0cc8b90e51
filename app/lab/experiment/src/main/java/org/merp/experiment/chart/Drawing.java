package org.merp.experiment.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.merp.experiment.input.CsvCell;

/** A drawing that a {@link HtmlPage} can hold, and that can also stand alone. */
public abstract sealed class Drawing permits LineChart, TimelineChart {
    static final int WIDTH = 480;

    /** Of a tick's label, in the larger type of a narrow screen. */
    static final double CHARACTER_WIDTH = 8.2;

    private static final int ROW = 20;

    final String title;
    final String caption;

    Drawing(String title, String caption) {
        this.title = title;
        this.caption = caption;
    }

    /** What lies inside the SVG; empty if there is nothing to draw. */
    abstract String shapes(Palette palette);

    abstract int height();

    /** The series that the legend names. */
    abstract List<Series> legend();

    /** What is drawn, as a header and rows of text and numbers. */
    abstract List<List<Object>> rows();

    /** For a page, where the legend wraps as text does. */
    final String html(Palette palette) {
        String shapes = shapes(palette);
        if (shapes.isEmpty()) {
            return "<p class=\"quiet\">There is nothing to draw.</p>";
        }
        StringBuilder html = new StringBuilder();
        for (Series line : legend()) {
            html.append("<li><svg viewBox=\"0 0 32 12\" aria-hidden=\"true\">")
                    .append(sample(line, palette, 0, 6))
                    .append("</svg>")
                    .append(Markup.escape(line.name()))
                    .append("</li>");
        }
        return (html.isEmpty() ? "" : "<ul class=\"legend\">" + html + "</ul>") + "<svg" + frame(height()) + ">"
                + shapes + "</svg>";
    }

    /** A file that needs nothing else, with the legend above the drawing. */
    final String svg(Palette palette, String style) {
        StringBuilder legend = new StringBuilder();
        double x = 8;
        int y = legend().isEmpty() ? 0 : ROW;
        for (Series line : legend()) {
            double width = 46 + line.name().length() * CHARACTER_WIDTH;
            if (x + width > WIDTH && x > 8) {
                x = 8;
                y += ROW;
            }
            legend.append(sample(line, palette, x, y - 8)).append(Markup.text("label", x + 37, y - 4, line.name()));
            x += width;
        }
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + HtmlPage.Figure.MARK
                + "\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + WIDTH + "\" height=\"" + (y + height())
                + "\""
                + frame(y + height()) + ">\n<title>" + Markup.escape(title) + "</title><desc>" + Markup.escape(caption)
                + "</desc>\n<style>\n" + style + "</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>"
                + legend
                + "\n<g transform=\"translate(0 " + y + ")\">" + shapes(palette) + "</g></svg>\n";
    }

    final String csv() {
        StringBuilder text = new StringBuilder();
        for (List<Object> row : rows()) {
            text.append(CSVFormat.RFC4180.format(row.stream().map(Drawing::cell).toArray()))
                    .append('\n');
        }
        return text.toString();
    }

    private static String cell(Object value) {
        if (!(value instanceof Double number)) {
            return CsvCell.asText(value.toString());
        }
        return Double.isFinite(number)
                ? BigDecimal.valueOf(number)
                        .round(new MathContext(10))
                        .stripTrailingZeros()
                        .toPlainString()
                : "";
    }

    private String frame(int height) {
        return " viewBox=\"0 0 " + WIDTH + " " + height + "\" role=\"img\" aria-label=\"" + Markup.escape(title) + "\"";
    }

    private static String sample(Series line, Palette palette, double x, double y) {
        return "<g class=\"" + palette.classes(line.name()) + "\">" + Markup.line("line", x + 1, y, x + 31, y)
                + (line.marked() ? Markup.path("mark", palette.marker(line.name(), x + 16, y)) : "") + "</g>";
    }
}
