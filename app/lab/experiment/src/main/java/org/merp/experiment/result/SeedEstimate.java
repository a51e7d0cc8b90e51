package org.merp.experiment.result;

import java.util.Arrays;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * A figure over several seeds.
 *
 * @param low the lower end of the 95% confidence interval of the mean, by Student's t, but not below zero unless a
 *     value is; NaN with a single seed
 * @param high its upper end
 */
public record SeedEstimate(double median, double mean, double low, double high, double min, double max) {
    /** From one value a seed. NaN values are left out. */
    public static SeedEstimate of(double... values) {
        double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
        SortedSample sample = new SortedSample(Arrays.stream(known));
        double mean = sample.mean();
        double margin = Double.NaN;
        if (known.length > 1) {
            double squares =
                    Arrays.stream(known).map(x -> (x - mean) * (x - mean)).sum();
            margin = new TDistribution(null, known.length - 1).inverseCumulativeProbability(0.975)
                    * Math.sqrt(squares / (known.length - 1) / known.length);
        }
        double lowest = sample.quantile(0) >= 0 ? 0 : Double.NEGATIVE_INFINITY;
        return new SeedEstimate(
                sample.median(),
                mean,
                Math.max(lowest, mean - margin),
                mean + margin,
                sample.quantile(0),
                sample.quantile(1));
    }
}
