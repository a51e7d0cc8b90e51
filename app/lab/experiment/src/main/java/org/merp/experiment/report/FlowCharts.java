package org.merp.experiment.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.SortedSample;
import org.merp.text.QuantityText;

/** Charts of the flows that finished, with every seed's pooled. */
final class FlowCharts {
    private static final int SIZE_BINS = 16;

    private final Map<String, List<FlowResult>> finishedByScheme = new LinkedHashMap<>();
    private final String pooled;

    FlowCharts(Results results, Predicate<FlowResult> shown) {
        for (String scheme : results.schemes()) {
            finishedByScheme.put(
                    scheme,
                    results.runsOf(scheme).stream()
                            .flatMap(run -> run.flows().stream())
                            .filter(shown.and(FlowResult::isFinished))
                            .toList());
        }
        pooled = results.seeds().size() > 1 ? ", over all " + results.seeds().size() + " seeds." : ".";
    }

    List<LineChart> bySize() {
        DoubleSummaryStatistics logSizes = finishedByScheme.values().stream()
                .flatMap(List::stream)
                .mapToDouble(FlowCharts::logSize)
                .summaryStatistics();
        double binWidth = (logSizes.getMax() - logSizes.getMin()) / SIZE_BINS + 1e-9;
        List<Series> worst = new ArrayList<>();
        List<Series> mean = new ArrayList<>();
        finishedByScheme.forEach((scheme, flows) -> {
            Map<Integer, List<FlowResult>> bins = flows.stream()
                    .collect(Collectors.groupingBy(
                            flow -> (int) ((logSize(flow) - logSizes.getMin()) / binWidth),
                            TreeMap::new,
                            Collectors.toList()));
            List<Series.Point> worstPoints = new ArrayList<>();
            List<Series.Point> meanPoints = new ArrayList<>();
            for (List<FlowResult> bin : bins.values()) {
                double sizeBytes = Math.exp(
                        bin.stream().mapToDouble(FlowCharts::logSize).average().orElseThrow());
                SortedSample ratios = SortedSample.expansionRatios(bin);
                worstPoints.add(new Series.Point(sizeBytes, ratios.quantile(1)));
                meanPoints.add(new Series.Point(sizeBytes, ratios.mean()));
            }
            worst.add(Series.line(scheme, worstPoints));
            mean.add(Series.line(scheme, meanPoints));
        });
        Axis size = Axis.log("flow size").formatted(QuantityText::size);
        Axis ratio = Axis.log("expansion ratio").including(1);
        return List.of(
                new LineChart("Worst", "The unluckiest flow in each band of sizes" + pooled, size, ratio, worst),
                new LineChart("Mean", "The mean in each band of sizes" + pooled, size, ratio, mean));
    }

    List<LineChart> distributions() {
        List<Series> times = new ArrayList<>();
        List<Series> ratios = new ArrayList<>();
        finishedByScheme.forEach((scheme, flows) -> {
            times.add(Series.cdf(scheme, SortedSample.completionNanos(flows)));
            ratios.add(Series.tail(scheme, SortedSample.expansionRatios(flows)));
        });
        DoubleFunction<String> percent = share -> QuantityText.trimmed(share * 100) + "%";
        return List.of(
                new LineChart(
                        "Completion time (CDF)",
                        "The share of flows done within each time" + pooled,
                        Axis.log("completion time").formatted(QuantityText::time),
                        Axis.linear("flows").formatted(percent).including(0, 1),
                        times),
                new LineChart(
                        "Tail of the expansion ratio",
                        "The share of flows at or above each ratio" + pooled,
                        Axis.log("expansion ratio").including(1),
                        Axis.log("flows").formatted(percent),
                        ratios));
    }

    private static double logSize(FlowResult result) {
        return Math.log((double) Math.max(1, result.flow().sizeBytes()));
    }
}
