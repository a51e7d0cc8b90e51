package org.merp.experiment.chart;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives each name on a page its look. Colour is never the only difference: dashes and markers differ too. */
final class Palette {
    private static final int COLOURS = 7;
    private static final int DASHES = 4;
    private static final List<String> MARKERS = List.of(
            "m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z",
            "m-3-3h6v6h-6z",
            "m0-4.2l4 7h-8z",
            "m0-4.4l4.4 4.4l-4.4 4.4l-4.4-4.4z",
            "m0 4.2l4-7h-8z");

    private final Map<String, Integer> places = new HashMap<>();

    /** The CSS classes of a name's colour and dash. */
    String classes(String name) {
        return "c" + place(name) % COLOURS + " d" + place(name) % DASHES;
    }

    /** The outline of a name's marker. */
    String marker(String name, double x, double y) {
        return "M" + Markup.at(x) + " " + Markup.at(y) + MARKERS.get(place(name) % MARKERS.size());
    }

    private int place(String name) {
        places.putIfAbsent(name, places.size());
        return places.get(name);
    }
}
