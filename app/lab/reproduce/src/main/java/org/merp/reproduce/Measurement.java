package org.merp.reproduce;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.merp.experiment.result.SeedEstimate;

/** A figure for each seed, and how to write it. One seed's NaN leaves the whole without a figure. */
final class Measurement {
    private final double[] values;
    private final DoubleFunction<String> format;

    Measurement(double[] values, DoubleFunction<String> format) {
        this.values = values.clone();
        this.format = format;
    }

    /** From an experiment that has no randomness, and so one run. */
    static Measurement exact(double value, DoubleFunction<String> format) {
        return new Measurement(new double[] {value}, format);
    }

    /** Seed by seed. */
    static Measurement greatest(List<Measurement> all) {
        return all.stream().reduce((a, b) -> a.with(b, Math::max)).orElseThrow();
    }

    /** Seed by seed. */
    static Measurement least(List<Measurement> all) {
        return all.stream().reduce((a, b) -> a.with(b, Math::min)).orElseThrow();
    }

    /** The greatest over the least, seed by seed. */
    static Measurement spread(List<Measurement> all) {
        return greatest(all).over(least(all));
    }

    /** The mean of several figures of one kind, seed by seed. */
    static Measurement mean(List<Measurement> all) {
        Measurement sum = all.stream().reduce((a, b) -> a.with(b, Double::sum)).orElseThrow();
        return new Measurement(
                Arrays.stream(sum.values).map(value -> value / all.size()).toArray(), all.get(0).format);
    }

    /** Two zeros are equal, and must not pass for a run with unfinished flows. */
    Measurement over(Measurement baseline) {
        return with(baseline, (a, b) -> a == b ? 1 : a / b);
    }

    /** The worst seed alone. */
    Measurement greatest() {
        return exact(Arrays.stream(values).max().orElseThrow(), format);
    }

    SeedEstimate estimate() {
        return Arrays.stream(values).anyMatch(Double::isNaN) ? SeedEstimate.of() : SeedEstimate.of(values);
    }

    double median() {
        return estimate().median();
    }

    String format(double value) {
        return format.apply(value);
    }

    /** The median, and in brackets the 95% confidence interval of the mean. No figure here can be negative. */
    String text() {
        SeedEstimate estimate = estimate();
        if (Double.isNaN(estimate.median())) {
            return "unfinished flows";
        }
        return format(estimate.median())
                + (Double.isNaN(estimate.low())
                        ? ""
                        : " (" + format(Math.max(0, estimate.low())) + " to " + format(estimate.high()) + ")");
    }

    private Measurement with(Measurement other, DoubleBinaryOperator operator) {
        return new Measurement(
                IntStream.range(0, values.length)
                        .mapToDouble(seed -> operator.applyAsDouble(values[seed], other.values[seed]))
                        .toArray(),
                ratio -> String.format(Locale.ROOT, "%.2fx", ratio));
    }
}
