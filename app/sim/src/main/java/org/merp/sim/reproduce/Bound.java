package org.merp.sim.reproduce;

import java.util.function.DoublePredicate;

/** What a claim or a target asks of a figure. NaN never meets it. */
record Bound(String relation, double limit, DoublePredicate test) {
    static Bound atMost(double limit) {
        return new Bound("at most", limit, value -> value <= limit);
    }

    static Bound atLeast(double limit) {
        return new Bound("at least", limit, value -> value >= limit);
    }

    static Bound below(double limit) {
        return new Bound("below", limit, value -> value < limit);
    }

    static Bound above(double limit) {
        return new Bound("above", limit, value -> value > limit);
    }

    static Bound within(int percent, double wanted) {
        return new Bound(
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
