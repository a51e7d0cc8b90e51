package org.merp.experiment.chart;

/** A drawing that a {@link Page} can hold. */
public abstract sealed class Figure permits Chart, Lanes {
    final String title;
    final String caption;

    Figure(String title, String caption) {
        this.title = title;
        this.caption = caption;
    }

    /** The legend, if any, and the SVG. */
    abstract String draw(Palette palette);
}
