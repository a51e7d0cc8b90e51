package org.merp.experiment.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.merp.experiment.result.SeedEstimate;
import org.merp.experiment.result.SortedSample;

/**
 * One named line of a chart. A page draws every series of one name in the same colour, dash and marker.
 *
 * @param marked whether each point gets a marker
 */
public record Series(String name, List<Point> points, boolean marked) {
    private static final int CURVE_STEPS = 200;

    /** A point, with the ends of its confidence bar. They are NaN if it has none. */
    public record Point(double x, double y, double low, double high) {
        public Point(double x, double y) {
            this(x, y, Double.NaN, Double.NaN);
        }

        /** The mean over the seeds, with its 95% confidence interval. */
        public static Point of(double x, SeedEstimate estimate) {
            return new Point(x, estimate.mean(), estimate.low(), estimate.high());
        }
    }

    /** Markers joined by a line. */
    public static Series line(String name, List<Point> points) {
        return new Series(name, List.copyOf(points), true);
    }

    /** The share of a sample at or below each value, in a bounded number of points. */
    public static Series cdf(String name, SortedSample sample) {
        List<Point> points = new ArrayList<>();
        int steps = Math.min(CURVE_STEPS, sample.size());
        for (int step = 0; step < steps; step++) {
            // Exact stairs for a small sample. For a large one, the quantiles, from the least value to the greatest.
            boolean stairs = steps == sample.size();
            double share = (step + 1.0) / steps;
            if (stairs || step == 0) {
                points.add(new Point(sample.quantile(stairs ? share : 0), (double) step / steps));
            }
            points.add(new Point(sample.quantile(share), share));
        }
        return new Series(name, points, false);
    }

    /** The share of a sample at or above each value, spaced for a logarithmic axis and ending at the greatest. */
    public static Series tail(String name, SortedSample sample) {
        int size = sample.size();
        List<Point> points = IntStream.rangeClosed(0, size == 0 ? -1 : CURVE_STEPS)
                .map(step -> (int) Math.round(Math.pow(size, 1 - (double) step / CURVE_STEPS)))
                .distinct()
                .mapToObj(above -> new Point(sample.quantile((size - above + 1.0) / size), (double) above / size))
                .toList();
        return new Series(name, points, false);
    }
}
