package org.merp.experiment.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.HtmlPage;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.SweepResults;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/** The figures of a sweep over loads and workloads, for the terminal and as one page. */
public final class SweepReport {
    private static final List<Metric> LOADED = List.of(
            Metric.MEAN_RATIO,
            Metric.P99_RATIO,
            Metric.WORST_RATIO,
            Metric.GOODPUT,
            Metric.DELIVERED_SHARE,
            Metric.MEAN_QUEUE,
            Metric.PEAK_QUEUE);
    private static final String SUSTAINED = "A load is sustained if " + Math.round(100 * SweepResults.SUSTAINED_SHARE)
            + "% of the bytes that are offered after the warm-up arrive while flows keep coming.";

    private SweepReport() {}

    /** With a last line break. A single point is shown as any experiment is. */
    public static String render(SweepResults sweep) {
        if (sweep.points().size() == 1) {
            return ResultTable.render(sweep.points().get(0));
        }
        StringBuilder text = new StringBuilder();
        for (Results point : sweep.points()) {
            text.append("== ")
                    .append(UserText.printable(sweep.label(point)))
                    .append('\n')
                    .append(ResultTable.render(point))
                    .append('\n');
        }
        against(sweep).ifPresent(table -> text.append("== All points\n\n").append(table.text()));
        sustained(sweep)
                .ifPresent(table -> text.append('\n')
                        .append(table.text())
                        .append('\n')
                        .append(SUSTAINED)
                        .append('\n'));
        return text.toString();
    }

    /** The links lead to the points' own pages, in their order. */
    public static HtmlPage page(SweepResults sweep, List<String> links) {
        Results first = sweep.points().get(0);
        HtmlPage page = new HtmlPage(
                first.name().isEmpty() ? "MERP results" : first.name(),
                "A sweep of " + sweep.points().size() + " points on "
                        + first.settings().get("topology"));
        page.paragraph(first.description())
                .paragraph("A flow's ratio, or slowdown, is its completion time divided by the time that it would need"
                        + " alone. Tables show the median over the seeds,"
                        + " and charts by load the mean with its 95% interval.");
        against(sweep).ifPresent(page::table);
        sustained(sweep).ifPresent(table -> page.paragraph(SUSTAINED).table(table));
        sweep.byWorkload().forEach((workload, loads) -> {
            if (loads.size() > 1) {
                page.heading(workload + ", by load")
                        .figures(LOADED.stream()
                                .filter(loads.get(0)::has)
                                .map(metric -> chart(loads, metric))
                                .toList());
            }
        });
        for (int i = 0; i < links.size(); i++) {
            Results point = sweep.points().get(i);
            page.heading(sweep.label(point)).paragraph(ResultTable.caption(point) + ".");
            ResultTable.warnings(point).forEach(page::warning);
            page.table(ResultTable.summary(point)).table(ResultTable.network(point));
            ResultTable.deadlines(point).ifPresent(page::table);
            ResultTable.jobs(point).ifPresent(page::table);
            if (SweepResults.load(point).isPresent()) {
                SizeBands bands = new FlowCharts(point, flow -> true).bySize();
                page.figures(bands.percentiles()).table(bands.table());
            }
            page.link("All figures and settings of this point", links.get(i));
        }
        return page;
    }

    /** The first scheme's figures over those of whichever other scheme is best at each. */
    private static Optional<ReportTable> against(SweepResults sweep) {
        List<String> schemes = sweep.points().get(0).schemes();
        if (schemes.size() < 2) {
            return Optional.empty();
        }
        List<Metric> metrics = Stream.of(Metric.MEAN_RATIO, Metric.P99_RATIO, Metric.WORST_RATIO, Metric.MEAN_JCT)
                .filter(metric -> sweep.points().stream().anyMatch(point -> point.has(metric)))
                .toList();
        return Optional.of(new ReportTable(
                row(schemes.get(0) + " / the best other", metrics.stream().map(Metric::title)),
                sweep.points().stream()
                        .map(point -> row(sweep.label(point), metrics.stream().map(metric -> overBest(point, metric))))
                        .toList()));
    }

    private static String overBest(Results point, Metric metric) {
        return ResultTable.bestOther(point, metric)
                .map(other -> QuantityText.number(point.ratio(point.schemes().get(0), other, metric)
                                .median()) + "x " + other)
                .orElse("-");
    }

    private static Optional<ReportTable> sustained(SweepResults sweep) {
        List<String> schemes = sweep.points().get(0).schemes();
        List<List<String>> rows = new ArrayList<>();
        sweep.byWorkload().forEach((workload, loads) -> {
            if (loads.size() > 1 && loads.get(0).has(Metric.DELIVERED_SHARE)) {
                rows.add(row(workload, schemes.stream().map(scheme -> highest(loads, scheme))));
            }
        });
        return rows.isEmpty()
                ? Optional.empty()
                : Optional.of(new ReportTable(row("highest load sustained", schemes.stream()), rows));
    }

    private static String highest(List<Results> loads, String scheme) {
        OptionalDouble load = SweepResults.sustainedLoad(loads, scheme);
        boolean all = load.equals(SweepResults.load(loads.get(loads.size() - 1)));
        return load.isEmpty() ? "none" : QuantityText.trimmed(load.getAsDouble()) + (all ? " or more" : "");
    }

    private static LineChart chart(List<Results> loads, Metric metric) {
        Axis up = metric.key().endsWith("ratio")
                ? Axis.log(metric.title()).including(1)
                : Axis.linear(metric.title()).formatted(metric::format).including(0);
        return new LineChart(
                metric == Metric.DELIVERED_SHARE ? "goodput over what was offered" : metric.title(),
                "",
                Axis.linear("load"),
                up,
                loads.get(0).schemes().stream()
                        .map(scheme -> Series.line(
                                scheme,
                                loads.stream()
                                        .map(point -> Series.Point.of(
                                                SweepResults.load(point).orElse(Double.NaN),
                                                point.estimate(scheme, metric)))
                                        .toList()))
                        .toList());
    }

    private static List<String> row(String first, Stream<String> rest) {
        return Stream.concat(Stream.of(first), rest).toList();
    }
}
