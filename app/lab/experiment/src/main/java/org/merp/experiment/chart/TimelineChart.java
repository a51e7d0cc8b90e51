package org.merp.experiment.chart;

import java.util.List;
import org.merp.text.QuantityText;

/** A timeline with one row for each user of a resource. The height of a row's fill is its share at that time. */
public final class TimelineChart extends Drawing {
    private static final int WIDTH = 540;
    private static final int LEFT = 128;
    private static final int RIGHT = WIDTH - 24;
    private static final int ROW = 20;
    private static final int FULL = 16;

    private final double lengthNanos;
    private final String timeLabel;
    private final List<Lane> lanes;

    /**
     * One row. Times count from the left edge.
     *
     * @param fromNanos where the thin line of its lifetime starts; NaN for no line
     * @param shares from 0 to 1, in equal bins across the whole figure
     */
    public record Lane(String label, double fromNanos, double untilNanos, List<Double> shares) {}

    /** The title also picks the colour, as the name of a series does. */
    public TimelineChart(String title, String caption, double lengthNanos, String timeLabel, List<Lane> lanes) {
        super(title, caption);
        this.lengthNanos = lengthNanos;
        this.timeLabel = timeLabel;
        this.lanes = List.copyOf(lanes);
    }

    @Override
    String draw(Palette palette) {
        int bottom = lanes.size() * ROW + 6;
        Axis.Scale time = new Axis.Scale(false, 0, lengthNanos, LEFT, RIGHT, Axis.linearTicks(0, lengthNanos));
        StringBuilder svg = new StringBuilder(Markup.openSvg(WIDTH, bottom + 44, title + ": " + timeLabel));
        for (double tick : time.ticks()) {
            if (tick <= lengthNanos) {
                svg.append(Markup.line("grid", time.pixel(tick), 0, time.pixel(tick), bottom))
                        .append(Markup.text(
                                "middle", time.pixel(tick), bottom + 17, tick == 0 ? "0" : QuantityText.time(tick)));
            }
        }
        svg.append(Markup.line("axis", LEFT, bottom, RIGHT, bottom))
                .append(Markup.text("middle label", (LEFT + RIGHT) / 2.0, bottom + 38, timeLabel))
                .append("<g class=\"")
                .append(palette.classes(title))
                .append("\">");
        int base = 0;
        for (Lane lane : lanes) {
            base += ROW;
            svg.append(Markup.text("end", LEFT - 8, base - 3, lane.label()));
            if (!Double.isNaN(lane.fromNanos())) {
                svg.append(
                        Markup.line("life", time.pixel(lane.fromNanos()), base, time.pixel(lane.untilNanos()), base));
            }
            svg.append(Markup.path("fill", outline(lane.shares(), base)));
        }
        return svg.append("</g></svg>").toString();
    }

    private static String outline(List<Double> shares, int base) {
        StringBuilder outline = new StringBuilder("M" + LEFT + " " + base);
        long height = 0;
        for (int bin = 0; bin <= shares.size(); bin++) {
            double share = bin == shares.size() ? 0 : Math.min(1, shares.get(bin));
            long next = share > 0 ? Math.max(1, Math.round(share * FULL)) : 0;
            if (next != height) {
                outline.append('H').append(Markup.at(LEFT + (double) (RIGHT - LEFT) * bin / shares.size()));
                outline.append('V').append(base - next);
                height = next;
            }
        }
        return outline.append('z').toString();
    }
}
