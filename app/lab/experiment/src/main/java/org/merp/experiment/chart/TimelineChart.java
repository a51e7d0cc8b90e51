package org.merp.experiment.chart;

import java.util.ArrayList;
import java.util.List;
import org.merp.text.QuantityText;

/** A timeline with one row for each user of a resource. The height of a row's fill is its share at that time. */
public final class TimelineChart extends Drawing {
    private static final int LEFT = 150;
    private static final int RIGHT = WIDTH - 30;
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
    int height() {
        return lanes.size() * ROW + 50;
    }

    @Override
    List<Series> legend() {
        return List.of(new Series(title, List.of(), false));
    }

    @Override
    List<List<Object>> rows() {
        List<List<Object>> rows = new ArrayList<>();
        rows.add(List.of("flow", timeLabel + " (s)", "share of the link"));
        for (Lane lane : lanes) {
            for (int bin = 0; bin < lane.shares().size(); bin++) {
                if (lane.shares().get(bin) > 0) {
                    rows.add(List.of(
                            lane.label(),
                            lengthNanos / 1e9 * bin / lane.shares().size(),
                            lane.shares().get(bin)));
                }
            }
        }
        return rows;
    }

    @Override
    String shapes(Palette palette) {
        int bottom = lanes.size() * ROW + 6;
        Axis.Scale time = new Axis.Scale(false, 0, lengthNanos, LEFT, RIGHT, Axis.linearTicks(0, lengthNanos));
        StringBuilder svg = new StringBuilder();
        double labelledUntil = 0;
        for (double tick : time.ticks().stream().filter(at -> at <= lengthNanos).toList()) {
            String label = tick == 0 ? "0" : QuantityText.time(tick);
            double halfLabel = (label.length() + 1) * CHARACTER_WIDTH / 2;
            svg.append(Markup.line("grid", time.pixel(tick), 0, time.pixel(tick), bottom));
            if (time.pixel(tick) - halfLabel >= labelledUntil) {
                svg.append(Markup.text("middle", time.pixel(tick), bottom + 17, label));
                labelledUntil = time.pixel(tick) + halfLabel;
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
        return svg.append("</g>").toString();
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
