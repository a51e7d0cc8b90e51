package org.merp.experiment.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.merp.experiment.chart.HtmlPage;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.NetworkUse;
import org.merp.experiment.result.Results;
import org.merp.text.QuantityText;

/** The page of one experiment. Its size does not grow with the number of flows. */
public final class ExperimentReport {
    private ExperimentReport() {}

    public static HtmlPage page(Results results) {
        HtmlPage page =
                new HtmlPage(results.name().isEmpty() ? "MERP results" : results.name(), ResultTable.caption(results));
        page.paragraph(results.description());
        ResultTable.warnings(results).forEach(page::warning);
        page.headlines(headlines(results))
                .heading("Summary")
                .paragraph("FCT is flow completion time. A flow's expansion ratio is its FCT divided by the time that"
                        + " it would need alone on the network, so 1 is perfect and lower is better."
                        + " Papers also call it slowdown.")
                .table(ResultTable.summary(results));
        if (results.schemes().size() > 1) {
            page.table(ResultTable.comparison(results, "×"));
        }
        if (results.seeds().size() > 1) {
            page.paragraph("The mean over the seeds, with its 95% confidence interval:")
                    .table(ResultTable.intervals(results));
        }
        DeadlineFigures.addTo(page, results);
        ResultTable.jobs(results)
                .ifPresent(table -> page.heading("Coflows and jobs")
                        .paragraph(ResultTable.JOB_TERMS)
                        .table(table));
        FlowCharts charts = new FlowCharts(results, flow -> true);
        SizeBands bands = charts.bySize();
        page.heading("Expansion ratio by flow size")
                .figures(Stream.of(bands.percentiles(), bands.worstAndMean(), List.of(bands.counts()))
                        .flatMap(List::stream)
                        .toList())
                .table(bands.table());
        page.heading("Goodput and queues").table(ResultTable.network(results));
        ResultTable.endless(results).ifPresent(page::table);
        page.heading("Distributions").figures(charts.distributions());
        TimelineFigures.addTo(page, results);
        counters(results, page);
        page.heading("Settings").facts(results.settings());
        page.paragraph(String.join(" ", results.notes()));
        return page;
    }

    /** The first scheme's main figures. In mixed traffic the worst ratio is that of the flows without deadlines. */
    private static List<HtmlPage.Headline> headlines(Results results) {
        Stream<Metric> metrics = Stream.of(Metric.WORST_RATIO, Metric.MEAN_FCT, Metric.P999_FCT);
        if (ResultTable.hasDeadlines(results)) {
            Metric worst = ResultTable.isMixed(results) ? Metric.NO_DEADLINE_WORST_RATIO : Metric.WORST_RATIO;
            metrics = Stream.of(Metric.DEADLINES_MET, worst, Metric.MEAN_FCT);
        }
        return metrics.map(metric -> headline(results, metric)).toList();
    }

    /** The first scheme against the best of the others. */
    private static HtmlPage.Headline headline(Results results, Metric metric) {
        List<String> schemes = results.schemes();
        String first = schemes.get(0);
        return new HtmlPage.Headline(
                first + ", " + metric.title() + (metric == Metric.NO_DEADLINE_WORST_RATIO ? " without a deadline" : ""),
                metric.format(results.estimate(first, metric).median()),
                ResultTable.bestOther(results, metric)
                        .map(other -> QuantityText.number(
                                        results.ratio(first, other, metric).median()) + "× that of " + other
                                + (schemes.size() > 2 ? ", the best of the others" : ""))
                        .orElse(""));
    }

    private static void counters(Results results, HtmlPage page) {
        Set<String> names = new TreeSet<>();
        results.runs().forEach(run -> names.addAll(run.counters().keySet()));
        names.removeIf(NetworkUse::owns);
        if (names.isEmpty()) {
            return;
        }
        List<String> headings = new ArrayList<>(List.of(results.seeds().size() > 1 ? "sum over the seeds" : "counter"));
        headings.addAll(results.schemes());
        List<List<String>> rows = new ArrayList<>();
        for (String name : names) {
            List<String> row = new ArrayList<>(List.of(name.replace('_', ' ')));
            for (String scheme : results.schemes()) {
                row.add(results.runsOf(scheme).stream()
                        .map(run -> run.counters().get(name))
                        .filter(Objects::nonNull)
                        .reduce(Long::sum)
                        .map(QuantityText::count)
                        .orElse("-"));
            }
            rows.add(row);
        }
        page.heading("Counters").table(new ReportTable(headings, rows));
    }
}
