package org.merp.experiment.chart;

import org.merp.text.UserText;

/** The pieces that HTML and SVG are written with. */
final class Markup {
    private Markup() {}

    /** Text that stays text, in an element or a quoted attribute. */
    static String escape(String text) {
        return UserText.printable(text.replace('\n', ' '))
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    /** A coordinate, to a tenth of a pixel. */
    static String at(double pixels) {
        double rounded = Math.round(pixels * 10) / 10.0;
        return rounded == Math.rint(rounded) ? Long.toString((long) rounded) : Double.toString(rounded);
    }

    static String line(String style, double x1, double y1, double x2, double y2) {
        return path(style, "M" + at(x1) + " " + at(y1) + "L" + at(x2) + " " + at(y2));
    }

    static String path(String style, CharSequence outline) {
        return "<path class=\"" + style + "\" d=\"" + outline + "\"/>";
    }

    static String text(String style, double x, double y, String text) {
        return "<text class=\"" + style + "\" x=\"" + at(x) + "\" y=\"" + at(y) + "\">" + escape(text) + "</text>";
    }
}
