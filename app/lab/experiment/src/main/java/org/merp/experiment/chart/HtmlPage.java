package org.merp.experiment.chart;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Builds one self-contained HTML page, top to bottom: no script, no request, light and dark. Every argument is plain
 * text, and is escaped.
 */
public final class HtmlPage {
    /** Near the start of every page, which is how MERP knows that it may replace one. */
    public static final String GENERATOR = "<meta name=\"generator\" content=\"MERP\">";

    private final String title;
    private final Palette palette = new Palette();
    private final StringBuilder body = new StringBuilder();
    private final Map<String, Drawing> drawings = new LinkedHashMap<>();
    private final Slugs slugs = new Slugs();
    private String section = "";

    public HtmlPage(String title, String subtitle) {
        this.title = title;
        element("h1", "", title);
        element("p", "subtitle", subtitle);
    }

    /** A figure to be seen first, under its label and over a line of detail. */
    public record Headline(String label, String figure, String detail) {}

    /** One of the page's drawings as files: the drawing, and its points. The name is fit for a file. */
    public record Figure(String name, String svg, String csv) {
        /** Near the start of every SVG, which is how MERP knows that it may replace one. */
        public static final String MARK = "<!-- Drawn by MERP -->";
    }

    public HtmlPage headlines(List<Headline> headlines) {
        body.append("<div class=\"headlines\">");
        for (Headline headline : headlines) {
            body.append("<div>");
            element("p", "quiet", headline.label());
            element("p", "figure", headline.figure());
            element("p", "quiet", headline.detail());
            body.append("</div>");
        }
        body.append("</div>\n");
        return this;
    }

    public HtmlPage heading(String text) {
        section = text;
        return element("h2", "", text);
    }

    /** A paragraph that leads to a page near this one. */
    public HtmlPage link(String text, String relativePath) {
        body.append("<p><a href=\"./")
                .append(Markup.escape(relativePath))
                .append("\">")
                .append(Markup.escape(text))
                .append("</a></p>\n");
        return this;
    }

    public HtmlPage paragraph(String text) {
        return element("p", "", text);
    }

    /** A paragraph that must not be missed. */
    public HtmlPage warning(String text) {
        return element("p", "warning", text);
    }

    public HtmlPage table(ReportTable table) {
        body.append(table.html());
        return this;
    }

    /** Names with their values. */
    public HtmlPage facts(Map<String, String> facts) {
        body.append("<dl>");
        facts.forEach((name, value) -> {
            body.append("<div>");
            element("dt", "", name);
            element("dd", "", value);
            body.append("</div>");
        });
        body.append("</dl>\n");
        return this;
    }

    /** Figures two abreast, or one under another on a narrow screen. */
    public HtmlPage figures(List<? extends Drawing> figures) {
        body.append("<div class=\"figures\">");
        for (Drawing figure : figures) {
            body.append("<figure><figcaption>");
            element("h3", "", figure.title);
            element("p", "quiet", figure.caption);
            body.append("</figcaption>").append(figure.html(palette)).append("</figure>\n");
            drawings.put(slugs.of(section + " " + figure.title), figure);
        }
        body.append("</div>\n");
        return this;
    }

    /** Every drawing that has something to show. */
    public List<Figure> figureFiles() {
        String style = style("figure.css");
        return drawings.entrySet().stream()
                .filter(named -> named.getValue().rows().size() > 1)
                .map(named -> new Figure(
                        named.getKey(),
                        named.getValue().svg(palette, style),
                        named.getValue().csv()))
                .toList();
    }

    public String html() {
        return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">" + GENERATOR
                + "\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
                + "\n<meta http-equiv=\"Content-Security-Policy\""
                + " content=\"default-src 'none'; style-src 'unsafe-inline'\">"
                + "\n<title>" + Markup.escape(title) + "</title>\n<style>\n" + style("figure.css") + style("page.css")
                + "</style></head>\n<body><main>\n"
                + body + "</main></body></html>\n";
    }

    private HtmlPage element(String tag, String style, String text) {
        if (!text.isEmpty()) {
            body.append('<')
                    .append(tag)
                    .append(style.isEmpty() ? "" : " class=\"" + style + "\"")
                    .append('>');
            body.append(Markup.escape(text)).append("</").append(tag).append(">\n");
        }
        return this;
    }

    private static String style(String name) {
        try (InputStream in = HtmlPage.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
