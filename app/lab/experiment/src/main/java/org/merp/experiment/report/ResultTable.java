package org.merp.experiment.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Platform;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.SeedEstimate;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/** The figures of an experiment as tables, for the terminal and the page alike. */
public final class ResultTable {
    static final String JOB_TERMS =
            "CCT and JCT are the times of a coflow and of a job, from its first start to its last end.";

    private static final List<Metric> COMPARED =
            List.of(Metric.MEAN_FCT, Metric.P99_FCT, Metric.P999_FCT, Metric.WORST_RATIO);

    private static final List<Metric> SUMMARY = List.of(
            Metric.MEAN_FCT,
            Metric.MEDIAN_FCT,
            Metric.P99_FCT,
            Metric.P999_FCT,
            Metric.MEAN_RATIO,
            Metric.WORST_RATIO,
            Metric.UNFINISHED);
    private static final List<Metric> DEADLINES =
            List.of(Metric.DEADLINES, Metric.DEADLINES_MET, Metric.LATE, Metric.GIVEN_UP);
    private static final List<Metric> WITHOUT_DEADLINES = List.of(
            Metric.NO_DEADLINE_MEAN_FCT,
            Metric.NO_DEADLINE_MEAN_RATIO,
            Metric.NO_DEADLINE_P99_RATIO,
            Metric.NO_DEADLINE_WORST_RATIO);

    private static final List<Metric> NETWORK =
            List.of(Metric.GOODPUT, Metric.DELIVERED_SHARE, Metric.MEAN_QUEUE, Metric.PEAK_QUEUE);
    private static final List<Metric> ENDLESS =
            List.of(Metric.LEAST_ENDLESS_GOODPUT, Metric.MEAN_ENDLESS_GOODPUT, Metric.MOST_ENDLESS_GOODPUT);
    private static final List<Metric> JOBS = List.of(
            Metric.COFLOWS,
            Metric.MEAN_CCT,
            Metric.P99_CCT,
            Metric.JOBS,
            Metric.MEAN_JCT,
            Metric.WORST_JCT,
            Metric.UNFINISHED_JOBS);

    private ResultTable() {}

    /** The summary, the first scheme's ratios to the others and any deadlines, in ASCII, with a last line break. */
    public static String render(Results results) {
        StringBuilder text = new StringBuilder(UserText.printable(caption(results)) + "\n\n");
        text.append(summary(results).text());
        if (results.schemes().size() > 1) {
            text.append('\n').append(comparison(results, "x").text());
        }
        deadlines(results).ifPresent(table -> text.append('\n').append(table.text()));
        withoutDeadlines(results).ifPresent(table -> text.append('\n').append(table.text()));
        jobs(results).ifPresent(table -> text.append('\n').append(table.text()));
        endless(results).ifPresent(table -> text.append('\n').append(table.text()));
        text.append("\nFCT is flow completion time. A ratio is FCT over the flow's time alone. Lower is better.\n");
        jobs(results).ifPresent(table -> text.append(JOB_TERMS).append('\n'));
        warnings(results).forEach(warning -> text.append(warning).append('\n'));
        return text.toString();
    }

    /** What was run, in one line. */
    static String caption(Results results) {
        Map<String, String> settings = results.settings();
        int flows = results.runs().get(0).measured().size();
        int warmUp = results.runs().get(0).flows().size() - flows;
        int seeds = results.seeds().size();
        return QuantityText.count(flows) + (flows == 1 ? " flow" : " flows")
                + (warmUp > 0 ? " after a warm-up of " + QuantityText.count(warmUp) : "")
                + (settings.containsKey("load") ? " at load " + settings.get("load") : "")
                + ", " + settings.get("topology") + " at "
                + rate(settings.getOrDefault("rate", ""))
                + (settings.containsKey("uplink-rate") ? " with uplinks at " + rate(settings.get("uplink-rate")) : "")
                + ", on "
                + (results.platform() == Platform.SIMULATOR ? "the " : "")
                + results.platform().title()
                + (seeds > 1 ? "; medians of " + seeds + " seeds" : "");
    }

    private static String rate(String setting) {
        return setting.replaceFirst("\\D*$", " $0") + "bit/s";
    }

    static ReportTable summary(Results results) {
        return medians(results, "scheme", SUMMARY);
    }

    static ReportTable network(Results results) {
        return medians(results, "scheme", NETWORK);
    }

    static Optional<ReportTable> endless(Results results) {
        return results.has(Metric.MOST_ENDLESS_GOODPUT)
                ? Optional.of(medians(results, "endless flows", ENDLESS))
                : Optional.empty();
    }

    static Optional<ReportTable> jobs(Results results) {
        return results.has(Metric.JOBS) ? Optional.of(medians(results, "in groups", JOBS)) : Optional.empty();
    }

    /** Empty if no flow has a deadline. */
    static Optional<ReportTable> deadlines(Results results) {
        return hasDeadlines(results) ? Optional.of(medians(results, "with deadlines", DEADLINES)) : Optional.empty();
    }

    /** The flows without deadlines apart; empty unless the traffic is mixed. */
    static Optional<ReportTable> withoutDeadlines(Results results) {
        return isMixed(results)
                ? Optional.of(medians(results, "without deadlines", WITHOUT_DEADLINES))
                : Optional.empty();
    }

    static boolean hasDeadlines(Results results) {
        return results.has(Metric.DEADLINES);
    }

    static boolean isMixed(Results results) {
        return hasDeadlines(results)
                && results.runs().stream()
                        .anyMatch(run ->
                                run.value(Metric.DEADLINES) < run.measured().size());
    }

    /** The first scheme's figures divided by each other scheme's. */
    static ReportTable comparison(Results results, String times) {
        List<String> schemes = results.schemes();
        String first = schemes.get(0);
        return table(
                results.seeds().size() > 1 ? "seed by seed" : "compared",
                COMPARED,
                schemes.subList(1, schemes.size()),
                other -> first + " / " + other,
                (other, metric) -> {
                    double ratio = results.ratio(first, other, metric).median();
                    return Double.isNaN(ratio) ? "-" : QuantityText.number(ratio) + times;
                });
    }

    /** The scheme against which the first does worst by a metric. */
    static Optional<String> bestOther(Results results, Metric metric) {
        ToDoubleFunction<String> ratio =
                other -> results.ratio(results.schemes().get(0), other, metric).median();
        Comparator<String> byRatio = Comparator.comparingDouble(ratio);
        return results.schemes().stream()
                .skip(1)
                .filter(other -> !Double.isNaN(ratio.applyAsDouble(other)))
                .max(metric == Metric.DEADLINES_MET ? byRatio.reversed() : byRatio);
    }

    /** The mean over the seeds, with its 95% confidence interval. */
    static ReportTable intervals(Results results) {
        List<Metric> metrics = new ArrayList<>(COMPARED);
        if (hasDeadlines(results)) {
            metrics.add(Metric.DEADLINES_MET);
        }
        return table("scheme", metrics, results.schemes(), scheme -> scheme, (scheme, metric) -> {
            SeedEstimate estimate = results.estimate(scheme, metric);
            double high = metric == Metric.DEADLINES_MET ? Math.min(1, estimate.high()) : estimate.high();
            return metric.format(estimate.mean())
                    + (Double.isNaN(high)
                            ? ""
                            : " (" + metric.format(estimate.low()) + " to " + metric.format(high) + ")");
        });
    }

    static List<String> warnings(Results results) {
        List<String> warnings = new ArrayList<>();
        for (String scheme : results.schemes()) {
            long unfinished = total(results, scheme, Metric.UNFINISHED);
            if (unfinished > 0) {
                long flows = results.runsOf(scheme).stream()
                        .mapToLong(run -> run.measured().size())
                        .sum();
                warnings.add(UserText.printable(scheme) + " left " + QuantityText.count(unfinished) + " of "
                        + QuantityText.count(flows)
                        + " flows unfinished. Its times and ratios leave them out, and so flatter it.");
            }
        }
        if (results.has(Metric.GIVEN_UP)) {
            warnings.add("A flow that was given up counts as a missed deadline, and is left out of times and ratios.");
        }
        return warnings;
    }

    private static ReportTable medians(Results results, String corner, List<Metric> metrics) {
        return table(
                corner,
                metrics,
                results.schemes(),
                scheme -> scheme,
                (scheme, metric) -> metric == Metric.UNFINISHED || metric == Metric.UNFINISHED_JOBS
                        ? QuantityText.count(total(results, scheme, metric))
                        : metric.format(results.estimate(scheme, metric).median()));
    }

    /** Over all seeds, since a median would hide one bad seed. */
    private static long total(Results results, String scheme, Metric count) {
        return results.runsOf(scheme).stream()
                .mapToLong(run -> (long) run.value(count))
                .sum();
    }

    private static ReportTable table(
            String corner,
            List<Metric> metrics,
            List<String> schemes,
            Function<String, String> label,
            BiFunction<String, Metric, String> cell) {
        return new ReportTable(
                Stream.concat(Stream.of(corner), metrics.stream().map(Metric::title))
                        .toList(),
                schemes.stream()
                        .map(scheme -> Stream.concat(
                                        Stream.of(label.apply(scheme)),
                                        metrics.stream().map(metric -> cell.apply(scheme, metric)))
                                .toList())
                        .toList());
    }
}
