package org.merp.reproduce;

import java.util.function.DoublePredicate;

/** What a claim or a target asks of a figure. NaN never meets it. */
record TargetBound(String relation, double limit, DoublePredicate test) {
    static TargetBound atMost(double limit) {
        return new TargetBound("at most", limit, value -> value <= limit);
    }

    static TargetBound atLeast(double limit) {
        return new TargetBound("at least", limit, value -> value >= limit);
    }

    static TargetBound below(double limit) {
        return new TargetBound("below", limit, value -> value < limit);
    }

    static TargetBound above(double limit) {
        return new TargetBound("above", limit, value -> value > limit);
    }

    static TargetBound within(int percent, double wanted) {
        return new TargetBound(
                "within " + percent + "% of", wanted, value -> Math.abs(value - wanted) <= wanted * percent / 100);
    }

    /** Judged on the median seed. */
    boolean isMetBy(Measurement measured) {
        return test.test(measured.median());
    }

    /** In the unit of the measurement. */
    String text(Measurement measured) {
        return relation + " " + measured.format(limit);
    }
}
