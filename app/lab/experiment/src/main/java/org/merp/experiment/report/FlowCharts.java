package org.merp.experiment.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.SortedSample;
import org.merp.text.QuantityText;

/** Charts of the flows that finished, with every seed's pooled. */
final class FlowCharts {

    private final Map<String, List<FlowResult>> finishedByScheme = new LinkedHashMap<>();
    private final String pooled;

    FlowCharts(Results results, Predicate<FlowResult> shown) {
        for (String scheme : results.schemes()) {
            finishedByScheme.put(
                    scheme,
                    results.runsOf(scheme).stream()
                            .flatMap(run -> run.measured().stream())
                            .filter(shown.and(FlowResult::isFinished))
                            .toList());
        }
        pooled = results.seeds().size() > 1 ? ", over all " + results.seeds().size() + " seeds." : ".";
    }

    SizeBands bySize() {
        return new SizeBands(finishedByScheme, pooled);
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
}
