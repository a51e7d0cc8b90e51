package org.merp.bench.measure;

import java.util.Optional;
import org.merp.text.QuantityText;

/**
 * One line of the results.
 *
 * @param detail the measurements that the value comes from, with their units
 */
public record BenchFigure(String what, String detail, double value, String unit, Optional<Target> target) {
    /** The unit of a ratio. */
    public static final String TIMES = "x";

    /** A bound on a figure, which the bound itself meets. */
    public record Target(double bound, boolean lower) {
        boolean isMetBy(double value) {
            return lower ? value >= bound : value <= bound;
        }
    }

    /** A figure with no target yet. */
    public static BenchFigure of(String what, double value, String unit, String detail) {
        return new BenchFigure(what, detail, value, unit, Optional.empty());
    }

    public BenchFigure atLeast(double bound) {
        return new BenchFigure(what, detail, value, unit, Optional.of(new Target(bound, true)));
    }

    public BenchFigure atMost(double bound) {
        return new BenchFigure(what, detail, value, unit, Optional.of(new Target(bound, false)));
    }

    public boolean isMissed() {
        return target.isPresent() && !target.get().isMetBy(value);
    }

    public String valueText() {
        return QuantityText.number(value) + unit;
    }

    public String targetText() {
        return target.map(t -> (t.lower ? ">= " : "<= ") + QuantityText.trimmed(t.bound) + unit)
                .orElse("");
    }
}
