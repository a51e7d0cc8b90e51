package org.merp.experiment.workload;

import java.util.List;
import org.merp.text.QuantityText;

/** A size distribution given as points of its CDF. The first point's share all falls on the first size. */
public final class MeasuredSizes implements SizeDistribution, WorkloadFile {
    private final double[] sizesBytes;
    private final double[] shares;
    private final boolean linear;
    private final List<String> notes;

    /** Both arrays ascend, and the last share is 1. */
    MeasuredSizes(double[] sizesBytes, double[] shares, boolean linear, List<String> notes) {
        this.sizesBytes = sizesBytes;
        this.shares = shares;
        this.linear = linear;
        this.notes = List.copyOf(notes);
    }

    @Override
    public long sizeAt(double quantile) {
        int low = 0;
        int high = shares.length - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (shares[middle] > quantile) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        double bytes = sizesBytes[high];
        if (linear && high > 0) {
            bytes -= (bytes - sizesBytes[high - 1]) * (shares[high] - quantile) / (shares[high] - shares[high - 1]);
        }
        return Math.max(1, Math.round(bytes));
    }

    @Override
    public double meanBytes() {
        return mean(sizesBytes, shares, linear);
    }

    @Override
    public String format() {
        return "a size distribution of " + QuantityText.count(shares.length)
                + (shares.length == 1 ? " point" : " points");
    }

    @Override
    public List<String> notes() {
        return notes;
    }

    static double mean(double[] sizes, double[] shares, boolean linear) {
        double mean = sizes[0] * shares[0];
        for (int i = 1; i < sizes.length; i++) {
            mean += (shares[i] - shares[i - 1]) * (linear ? (sizes[i - 1] + sizes[i]) / 2 : sizes[i]);
        }
        return mean;
    }
}
