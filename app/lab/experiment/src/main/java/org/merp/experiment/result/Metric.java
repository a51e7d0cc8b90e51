package org.merp.experiment.result;

import java.util.Locale;
import org.merp.text.QuantityText;

/** A statistic of one run. Times are in nanoseconds. Times and ratios cover the flows that finished. */
public enum Metric {
    MEAN_FCT("mean_fct_s", "mean FCT"),
    MEDIAN_FCT("median_fct_s", "median FCT"),
    P99_FCT("p99_fct_s", "p99 FCT"),
    P999_FCT("p999_fct_s", "p99.9 FCT"),
    MEAN_RATIO("mean_expansion_ratio", "mean ratio"),
    P99_RATIO("p99_expansion_ratio", "p99 ratio"),
    WORST_RATIO("worst_expansion_ratio", "worst ratio"),
    /** The flows that neither finished nor were given up. */
    UNFINISHED("unfinished", "unfinished"),
    /** The flows that have a deadline. */
    DEADLINES("deadlines", "deadlines"),
    /** The share of the flows with deadlines that met them. */
    DEADLINES_MET("deadlines_met", "deadlines met"),
    /** The flows that finished after their deadlines. */
    LATE("late", "late"),
    /** The flows that the scheme stopped, since they could not meet their deadlines. */
    GIVEN_UP("given_up", "given up"),
    // Of the flows without deadlines alone.
    NO_DEADLINE_MEAN_FCT("no_deadline_mean_fct_s", "mean FCT"),
    NO_DEADLINE_MEAN_RATIO("no_deadline_mean_expansion_ratio", "mean ratio"),
    NO_DEADLINE_P99_RATIO("no_deadline_p99_expansion_ratio", "p99 ratio"),
    NO_DEADLINE_WORST_RATIO("no_deadline_worst_expansion_ratio", "worst ratio");

    private final String key;
    private final String title;

    Metric(String key, String title) {
        this.key = key;
        this.title = title;
    }

    /** Its name in {@code summary.json}, where times are in seconds. */
    public String key() {
        return key;
    }

    public String title() {
        return title;
    }

    public boolean isTime() {
        return key.endsWith("_s");
    }

    /** A value of this metric with its unit, for people. */
    public String format(double value) {
        if (Double.isNaN(value)) {
            return "-";
        }
        return switch (this) {
            case UNFINISHED, DEADLINES, LATE, GIVEN_UP -> QuantityText.trimmed(value);
            case DEADLINES_MET -> String.format(Locale.ROOT, "%.1f%%", Math.floor(value * 1000 + 1e-9) / 10);
            default -> isTime() ? QuantityText.time(value) : QuantityText.number(value);
        };
    }

    double of(RunStatistics tally) {
        return switch (this) {
            case MEAN_FCT -> tally.times().mean();
            case MEDIAN_FCT -> tally.times().median();
            case P99_FCT -> tally.times().quantile(0.99);
            case P999_FCT -> tally.times().quantile(0.999);
            case MEAN_RATIO -> tally.ratios().mean();
            case P99_RATIO -> tally.ratios().quantile(0.99);
            case WORST_RATIO -> tally.ratios().quantile(1);
            case UNFINISHED -> (double) (tally.flows() - tally.times().size() - tally.givenUp());
            case DEADLINES -> tally.deadlines();
            case DEADLINES_MET -> (double) tally.met() / tally.deadlines();
            case LATE ->
                (double) (tally.times().size() - tally.timesWithoutDeadline().size() - tally.met());
            case GIVEN_UP -> (double) tally.givenUp();
            case NO_DEADLINE_MEAN_FCT -> tally.timesWithoutDeadline().mean();
            case NO_DEADLINE_MEAN_RATIO -> tally.ratiosWithoutDeadline().mean();
            case NO_DEADLINE_P99_RATIO -> tally.ratiosWithoutDeadline().quantile(0.99);
            case NO_DEADLINE_WORST_RATIO -> tally.ratiosWithoutDeadline().quantile(1);
        };
    }
}
