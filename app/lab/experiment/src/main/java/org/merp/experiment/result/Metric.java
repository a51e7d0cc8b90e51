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
    /** The flows that neither finished nor were given up, but for endless ones. */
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
    NO_DEADLINE_WORST_RATIO("no_deadline_worst_expansion_ratio", "worst ratio"),
    MEDIAN_RATIO("median_expansion_ratio", "median ratio"),
    /** Payload, over all hosts. */
    GOODPUT("goodput_bps", "goodput"),
    /** The payload that arrived while generated flows kept coming, as a share of what they brought. */
    DELIVERED_SHARE("delivered_share", "of offered"),
    /** Over time, and over the switches' ports that carried anything. */
    MEAN_QUEUE("mean_queue_bytes", "mean queue"),
    /** At any port of a switch. */
    PEAK_QUEUE("peak_queue_bytes", "peak queue"),
    LEAST_ENDLESS_GOODPUT("least_endless_goodput_bps", "slowest"),
    MEAN_ENDLESS_GOODPUT("mean_endless_goodput_bps", "mean"),
    MOST_ENDLESS_GOODPUT("most_endless_goodput_bps", "fastest"),
    COFLOWS("coflows", "coflows"),
    MEAN_CCT("mean_cct_s", "mean CCT"),
    P99_CCT("p99_cct_s", "p99 CCT"),
    JOBS("jobs", "jobs"),
    MEAN_JCT("mean_jct_s", "mean JCT"),
    WORST_JCT("worst_jct_s", "worst JCT"),
    UNFINISHED_JOBS("unfinished_jobs", "unfinished");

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
            case UNFINISHED, DEADLINES, LATE, GIVEN_UP, COFLOWS, JOBS, UNFINISHED_JOBS -> QuantityText.trimmed(value);
            case GOODPUT, LEAST_ENDLESS_GOODPUT, MEAN_ENDLESS_GOODPUT, MOST_ENDLESS_GOODPUT ->
                QuantityText.size(value).replace("B", "bit/s");
            case MEAN_QUEUE, PEAK_QUEUE -> QuantityText.size(value);
            case DEADLINES_MET, DELIVERED_SHARE ->
                String.format(Locale.ROOT, "%.1f%%", Math.floor(value * 1000 + 1e-9) / 10);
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
            case UNFINISHED -> (double) (tally.flows() - tally.times().size() - tally.givenUp() - tally.endless());
            case DEADLINES -> tally.deadlines();
            case DEADLINES_MET -> (double) tally.met() / tally.deadlines();
            case LATE ->
                (double) (tally.times().size() - tally.timesWithoutDeadline().size() - tally.met());
            case GIVEN_UP -> (double) tally.givenUp();
            case NO_DEADLINE_MEAN_FCT -> tally.timesWithoutDeadline().mean();
            case NO_DEADLINE_MEAN_RATIO -> tally.ratiosWithoutDeadline().mean();
            case NO_DEADLINE_P99_RATIO -> tally.ratiosWithoutDeadline().quantile(0.99);
            case NO_DEADLINE_WORST_RATIO -> tally.ratiosWithoutDeadline().quantile(1);
            case MEDIAN_RATIO -> tally.ratios().median();
            case GOODPUT -> tally.network().goodputBps();
            case DELIVERED_SHARE -> tally.network().deliveredShare();
            case MEAN_QUEUE -> tally.network().counter(NetworkUse.MEAN_QUEUE);
            case PEAK_QUEUE -> tally.network().counter(NetworkUse.PEAK_QUEUE);
            case LEAST_ENDLESS_GOODPUT -> tally.network().endlessGoodputsBps().quantile(0);
            case MEAN_ENDLESS_GOODPUT -> tally.network().endlessGoodputsBps().mean();
            case MOST_ENDLESS_GOODPUT -> tally.network().endlessGoodputsBps().quantile(1);
            case COFLOWS -> tally.coflows().groups();
            case MEAN_CCT -> tally.coflows().nanos().mean();
            case P99_CCT -> tally.coflows().nanos().quantile(0.99);
            case JOBS -> tally.jobs().groups();
            case MEAN_JCT -> tally.jobs().nanos().mean();
            case WORST_JCT -> tally.jobs().nanos().quantile(1);
            case UNFINISHED_JOBS -> tally.jobs().groups() - tally.jobs().nanos().size();
        };
    }
}
