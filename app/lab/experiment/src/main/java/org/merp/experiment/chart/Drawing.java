package org.merp.experiment.chart;

/** A drawing that a {@link HtmlPage} can hold. */
public abstract sealed class Drawing permits LineChart, TimelineChart {
    final String title;
    final String caption;

    Drawing(String title, String caption) {
        this.title = title;
        this.caption = caption;
    }

    /** The legend, if any, and the SVG. */
    abstract String draw(Palette palette);
}
