package org.merp.experiment.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** A line chart, with confidence bars where its points have them. */
public final class LineChart extends Drawing {
    private static final int HEIGHT = 310;
    private static final int LEFT = 92;
    private static final int RIGHT = WIDTH - 30;
    private static final int TOP = 10;
    private static final int BOTTOM = HEIGHT - 46;

    private final Axis x;
    private final Axis y;
    private final List<Series> series;

    /** The caption goes under the title, and may be empty. */
    public LineChart(String title, String caption, Axis x, Axis y, List<Series> series) {
        super(title, caption);
        this.x = x;
        this.y = y;
        this.series = List.copyOf(series);
    }

    @Override
    int height() {
        return HEIGHT;
    }

    @Override
    List<Series> legend() {
        return series;
    }

    @Override
    List<List<Object>> rows() {
        List<List<Object>> rows = new ArrayList<>();
        rows.add(List.of("series", x.heading(), y.heading(), "ci95_low", "ci95_high"));
        for (Series line : series) {
            shown(line)
                    .forEach(point -> rows.add(List.of(
                            line.name(),
                            x.stored(point.x()),
                            y.stored(point.y()),
                            y.stored(point.low()),
                            y.stored(point.high()))));
        }
        return rows;
    }

    @Override
    String shapes(Palette palette) {
        List<Series.Point> points =
                series.stream().flatMap(line -> shown(line).stream()).toList();
        if (points.isEmpty()) {
            return "";
        }
        Axis.Scale across = x.fit(points.stream().mapToDouble(Series.Point::x), LEFT, RIGHT);
        Axis.Scale up = y.fit(
                points.stream().flatMapToDouble(point -> DoubleStream.of(point.y(), point.low(), point.high())),
                BOTTOM,
                TOP);
        StringBuilder svg = new StringBuilder();
        double labelledUntil = 0;
        for (double tick : across.ticks()) {
            double pixel = across.pixel(tick);
            double halfLabel = (x.format(tick).length() + 1) * CHARACTER_WIDTH / 2;
            svg.append(Markup.line("grid", pixel, TOP, pixel, BOTTOM));
            if (pixel - halfLabel >= labelledUntil) {
                svg.append(Markup.text("middle", pixel, BOTTOM + 18, x.format(tick)));
                labelledUntil = pixel + halfLabel;
            }
        }
        for (double tick : up.ticks()) {
            svg.append(Markup.line("grid", LEFT, up.pixel(tick), RIGHT, up.pixel(tick)))
                    .append(Markup.text("end", LEFT - 8, up.pixel(tick) + 4, y.format(tick)));
        }
        svg.append(Markup.line("axis", LEFT, BOTTOM, RIGHT, BOTTOM))
                .append(Markup.text("middle label", (LEFT + RIGHT) / 2.0, HEIGHT - 6, x.label()))
                .append("<g transform=\"rotate(-90)\">")
                .append(Markup.text("middle label", -(TOP + BOTTOM) / 2.0, 13, y.label()))
                .append("</g>");
        // Last to first, so that the first series lies on top.
        for (int i = series.size() - 1; i >= 0; i--) {
            svg.append(line(series.get(i), across, up, palette));
        }
        return svg.toString();
    }

    private String line(Series line, Axis.Scale across, Axis.Scale up, Palette palette) {
        StringBuilder outline = new StringBuilder();
        StringBuilder marks = new StringBuilder();
        List<Series.Point> points = shown(line);
        for (Series.Point point : points) {
            double px = across.pixel(point.x());
            double py = up.pixel(point.y());
            outline.append(outline.isEmpty() ? 'M' : 'L')
                    .append(Markup.at(px))
                    .append(' ')
                    .append(Markup.at(py));
            if (Double.isFinite(point.low()) && Double.isFinite(point.high())) {
                String cap = "m-3 0h6m-3 0";
                marks.append(Markup.path(
                        "bar",
                        "M" + Markup.at(px) + " " + Markup.at(up.pixel(point.low())) + cap + "V"
                                + Markup.at(up.pixel(point.high())) + cap));
            }
            if (line.marked() || points.size() == 1) {
                marks.append("<g><title>")
                        .append(Markup.escape(line.name() + ": " + y.format(point.y()) + " at " + x.format(point.x())))
                        .append("</title>")
                        .append(Markup.path("mark", palette.marker(line.name(), px, py)))
                        .append("</g>");
            }
        }
        return "<g class=\"" + palette.classes(line.name()) + "\">" + Markup.path("line", outline) + marks + "</g>";
    }

    private List<Series.Point> shown(Series line) {
        return line.points().stream()
                .filter(point -> x.shows(point.x()) && y.shows(point.y()))
                .toList();
    }
}
