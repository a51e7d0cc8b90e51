package org.merp.experiment.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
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
        text.append("\nFCT is flow completion time. A ratio is FCT over the flow's time alone. Lower is better.\n");
        warnings(results).forEach(warning -> text.append(warning).append('\n'));
        return text.toString();
    }

    /** What was run, in one line. */
    static String caption(Results results) {
        Map<String, String> settings = results.settings();
        int flows = results.runs().get(0).flows().size();
        int seeds = results.seeds().size();
        return QuantityText.count(flows) + (flows == 1 ? " flow" : " flows")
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
        return results.runs().stream().anyMatch(run -> run.value(Metric.DEADLINES) > 0);
    }

    static boolean isMixed(Results results) {
        return hasDeadlines(results)
                && results.runs().stream()
                        .anyMatch(
                                run -> run.value(Metric.DEADLINES) < run.flows().size());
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

    /** The mean over the seeds, with its 95% confidence interval. */
    static ReportTable intervals(Results results) {
        List<Metric> metrics = new ArrayList<>(COMPARED);
        if (hasDeadlines(results)) {
            metrics.add(Metric.DEADLINES_MET);
        }
        return table("scheme", metrics, results.schemes(), scheme -> scheme, (scheme, metric) -> {
            SeedEstimate estimate = results.estimate(scheme, metric);
            if (metric == Metric.DEADLINES_MET) {
                double points = 100 * (estimate.high() - estimate.mean());
                return metric.format(estimate.mean())
                        + (Double.isNaN(points) ? "" : String.format(Locale.ROOT, " ± %.1f points", points));
            }
            double percent = 100 * (estimate.high() / estimate.mean() - 1);
            return metric.format(estimate.mean())
                    + (Double.isNaN(percent) ? "" : " ± " + (long) Math.ceil(percent) + "%");
        });
    }

    static List<String> warnings(Results results) {
        List<String> warnings = new ArrayList<>();
        for (String scheme : results.schemes()) {
            long unfinished = total(results, scheme, Metric.UNFINISHED);
            if (unfinished > 0) {
                long flows = (long) results.runsOf(scheme).size()
                        * results.runs().get(0).flows().size();
                warnings.add(UserText.printable(scheme) + " left " + QuantityText.count(unfinished) + " of "
                        + QuantityText.count(flows)
                        + " flows unfinished. Its times and ratios leave them out, and so flatter it.");
            }
        }
        if (results.runs().stream().anyMatch(run -> run.value(Metric.GIVEN_UP) > 0)) {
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
                (scheme, metric) -> metric == Metric.UNFINISHED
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
