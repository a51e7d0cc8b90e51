package org.merp.experiment.result;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Measured values, in order. The statistics of an empty sample are NaN. */
public final class SortedSample {
    private final double[] sorted;

    public SortedSample(DoubleStream values) {
        sorted = values.sorted().toArray();
    }

    /** Of the flows that finished. */
    public static SortedSample completionNanos(List<FlowResult> flows) {
        return new SortedSample(flows.stream().filter(FlowResult::isFinished).mapToDouble(flow ->
                (double) flow.fctNanos().getAsLong()));
    }

    /** Of the flows that finished. */
    public static SortedSample expansionRatios(List<FlowResult> flows) {
        return new SortedSample(flows.stream()
                .filter(FlowResult::isFinished)
                .mapToDouble(flow -> flow.expansionRatio().getAsDouble()));
    }

    public int size() {
        return sorted.length;
    }

    public double mean() {
        return Arrays.stream(sorted).average().orElse(Double.NaN);
    }

    /** The middle value, or the mean of the middle two. */
    public double median() {
        return size() == 0 ? Double.NaN : (sorted[(size() - 1) / 2] + sorted[size() / 2]) / 2;
    }

    /** By nearest rank: the least value that this share of the sample does not exceed. 1 gives the greatest. */
    public double quantile(double share) {
        return size() == 0 ? Double.NaN : sorted[Math.max(0, (int) Math.ceil(share * size() - 1e-9) - 1)];
    }
}
