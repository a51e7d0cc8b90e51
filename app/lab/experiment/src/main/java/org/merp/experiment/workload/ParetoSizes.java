package org.merp.experiment.workload;

import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;

/** Pareto sizes, redrawn above 100 times the mean. The scale makes the mean of what is kept the one asked for. */
final class ParetoSizes implements SizeDistribution {
    private static final int CAP_OVER_MEAN = 100;

    private final double shape;
    private final double meanBytes;
    private final double scaleBytes;

    ParetoSizes(double shape, long meanBytes) {
        if (shape <= 1 || shape > 100) {
            throw new InputException("the Pareto shape must be above 1 and at most 100");
        }
        if (meanBytes < 1) {
            throw new InputException("the Pareto mean must be at least one byte");
        }
        InputLimits.check(
                (double) meanBytes * CAP_OVER_MEAN, InputLimits.FLOW_BYTES, "bytes in a flow of 100 times the mean");
        this.shape = shape;
        this.meanBytes = (double) meanBytes;
        double low = 0;
        double high = 1;
        for (int step = 0; step < 60; step++) {
            double scale = (low + high) / 2;
            double mean = scale * shape / (shape - 1) * kept(scale, shape - 1) / kept(scale, shape);
            if (mean < 1) {
                low = scale;
            } else {
                high = scale;
            }
        }
        scaleBytes = high * this.meanBytes;
    }

    @Override
    public long sizeAt(double quantile) {
        double tail = 1 - quantile * kept(scaleBytes / meanBytes, shape);
        return Math.max(1, Math.round(scaleBytes / StrictMath.pow(tail, 1 / shape)));
    }

    @Override
    public double meanBytes() {
        return meanBytes;
    }

    /** The share of a Pareto distribution that lies under the cap, with the scale in means. */
    private static double kept(double scale, double shape) {
        return 1 - StrictMath.pow(scale / CAP_OVER_MEAN, shape);
    }
}
