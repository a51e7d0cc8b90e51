package org.merp.experiment.workload;

import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;

/** Every size from the least to the greatest, both included, is as likely as any other. */
public record UniformSizes(long minBytes, long maxBytes) implements SizeDistribution {
    public UniformSizes {
        if (minBytes < 0 || maxBytes < Math.max(1, minBytes)) {
            throw new InputException("uniform:MIN:MAX needs 0 <= MIN <= MAX, and MAX above zero");
        }
        InputLimits.check((double) maxBytes, InputLimits.FLOW_BYTES, "bytes in one flow");
    }

    @Override
    public long sizeAt(double quantile) {
        return minBytes + (long) (quantile * (maxBytes - minBytes + 1));
    }

    @Override
    public double meanBytes() {
        return (minBytes + maxBytes) / 2.0;
    }
}
