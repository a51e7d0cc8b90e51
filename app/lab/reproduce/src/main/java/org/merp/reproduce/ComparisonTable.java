package org.merp.reproduce;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.result.Metric;

/** A table of named trials by metrics: the paper's three, unless others are given. */
final class ComparisonTable {
    static final List<Metric> METRICS = List.of(Metric.WORST_RATIO, Metric.P999_FCT, Metric.MEAN_FCT);

    private ComparisonTable() {}

    static ReportTable table(Map<String, Trial> trials, BiFunction<Trial, Metric, Measurement> cell) {
        return table(trials, METRICS, cell);
    }

    static ReportTable table(
            Map<String, Trial> trials, List<Metric> metrics, BiFunction<Trial, Metric, Measurement> cell) {
        return new ReportTable(
                Stream.concat(Stream.of("scheme"), metrics.stream().map(Metric::title))
                        .toList(),
                trials.entrySet().stream()
                        .map(row -> Stream.concat(
                                        Stream.of(row.getKey()),
                                        metrics.stream()
                                                .map(metric -> cell.apply(row.getValue(), metric)
                                                        .text()))
                                .toList())
                        .toList());
    }
}
