package org.merp.experiment.result;

import java.util.List;
import java.util.Locale;
import org.merp.experiment.text.Figures;

/** A statistic of one run. Times are in nanoseconds. Times and ratios cover the flows that finished. */
public enum Metric {
    MEAN_FCT("mean_fct_s", "mean FCT"),
    MEDIAN_FCT("median_fct_s", "median FCT"),
    P99_FCT("p99_fct_s", "p99 FCT"),
    P999_FCT("p999_fct_s", "p99.9 FCT"),
    MEAN_RATIO("mean_expansion_ratio", "mean ratio"),
    P99_RATIO("p99_expansion_ratio", "p99 ratio"),
    WORST_RATIO("worst_expansion_ratio", "worst ratio"),
    UNFINISHED("unfinished", "unfinished"),
    /** The share of the flows with deadlines that met them. */
    DEADLINES_MET("deadlines_met", "deadlines met");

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
            case UNFINISHED -> Figures.trimmed(value);
            case DEADLINES_MET -> String.format(Locale.ROOT, "%.1f%%", Math.floor(value * 1000 + 1e-9) / 10);
            default -> isTime() ? Figures.time(value) : Figures.number(value);
        };
    }

    double of(List<FlowResult> flows, Sample times, Sample ratios) {
        return switch (this) {
            case MEAN_FCT -> times.mean();
            case MEDIAN_FCT -> times.median();
            case P99_FCT -> times.quantile(0.99);
            case P999_FCT -> times.quantile(0.999);
            case MEAN_RATIO -> ratios.mean();
            case P99_RATIO -> ratios.quantile(0.99);
            case WORST_RATIO -> ratios.quantile(1);
            case UNFINISHED -> flows.size() - times.size();
            case DEADLINES_MET ->
                flows.stream()
                        .flatMap(flow -> flow.met().stream())
                        .mapToDouble(met -> met ? 1 : 0)
                        .average()
                        .orElse(Double.NaN);
        };
    }
}
