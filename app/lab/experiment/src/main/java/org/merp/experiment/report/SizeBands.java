package org.merp.experiment.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.SortedSample;
import org.merp.text.QuantityText;

/** The flows that finished, in bands of size that are equally wide on a logarithmic axis, with all seeds' pooled. */
final class SizeBands {
    private static final int BANDS = 16;

    /** @param sizeBytes the geometric mean of its flows' */
    private record Band(double sizeBytes, LongSummaryStatistics sizes, SortedSample ratios) {}

    private final Map<String, Map<Integer, Band>> bandsByScheme = new LinkedHashMap<>();
    private final String pooled;

    /** @param pooled ends each caption */
    SizeBands(Map<String, List<FlowResult>> finishedByScheme, String pooled) {
        this.pooled = pooled;
        DoubleSummaryStatistics logSizes = finishedByScheme.values().stream()
                .flatMap(List::stream)
                .mapToDouble(SizeBands::logSize)
                .summaryStatistics();
        double width = (logSizes.getMax() - logSizes.getMin()) / BANDS + 1e-9;
        finishedByScheme.forEach((scheme, flows) -> bandsByScheme.put(
                scheme,
                flows.stream()
                        .collect(Collectors.groupingBy(
                                flow -> (int) ((logSize(flow) - logSizes.getMin()) / width),
                                TreeMap::new,
                                Collectors.collectingAndThen(Collectors.toList(), SizeBands::band)))));
    }

    List<LineChart> percentiles() {
        return List.of(
                ratios("Median", "The median", SortedSample::median),
                ratios("p99", "The 99th percentile", sample -> sample.quantile(0.99)));
    }

    List<LineChart> worstAndMean() {
        return List.of(
                ratios("Worst", "The unluckiest flow", sample -> sample.quantile(1)),
                ratios("Mean", "The mean", SortedSample::mean));
    }

    LineChart counts() {
        return chart("Flows", "The flows that finished", Axis.log("flows").including(1), SortedSample::size);
    }

    /** Each band's flows, counted under the scheme that finished most, and each scheme's median and p99. */
    ReportTable table() {
        Map<Integer, Band> fullest = new TreeMap<>();
        bandsByScheme
                .values()
                .forEach(bands -> bands.forEach((place, band) -> fullest.merge(
                        place,
                        band,
                        (one, other) -> one.ratios().size() >= other.ratios().size() ? one : other)));
        List<List<String>> rows = new ArrayList<>();
        fullest.forEach((place, band) -> {
            List<String> row = new ArrayList<>();
            row.add(Stream.of(band.sizes().getMin(), band.sizes().getMax())
                    .map(bytes -> QuantityText.size((double) bytes))
                    .distinct()
                    .collect(Collectors.joining(" to ")));
            row.add(QuantityText.count(band.ratios().size()));
            for (Map<Integer, Band> bands : bandsByScheme.values()) {
                row.add(Optional.ofNullable(bands.get(place))
                        .map(Band::ratios)
                        .map(own -> QuantityText.number(own.median()) + " / " + QuantityText.number(own.quantile(0.99)))
                        .orElse("-"));
            }
            rows.add(row);
        });
        return new ReportTable(
                Stream.concat(Stream.of("median / p99", "flows"), bandsByScheme.keySet().stream())
                        .toList(),
                rows);
    }

    private LineChart ratios(String title, String what, ToDoubleFunction<SortedSample> figure) {
        return chart(title, what, Axis.log("expansion ratio").including(1), figure);
    }

    private LineChart chart(String title, String what, Axis up, ToDoubleFunction<SortedSample> figure) {
        List<Series> series = new ArrayList<>();
        bandsByScheme.forEach((scheme, bands) -> series.add(Series.line(
                scheme,
                bands.values().stream()
                        .map(band -> new Series.Point(band.sizeBytes(), figure.applyAsDouble(band.ratios())))
                        .toList())));
        return new LineChart(
                title,
                what + " in each band of sizes" + pooled,
                Axis.log("flow size").formatted(QuantityText::size),
                up,
                series);
    }

    private static Band band(List<FlowResult> flows) {
        return new Band(
                Math.exp(
                        flows.stream().mapToDouble(SizeBands::logSize).average().orElseThrow()),
                flows.stream().mapToLong(flow -> flow.flow().sizeBytes()).summaryStatistics(),
                SortedSample.expansionRatios(flows));
    }

    private static double logSize(FlowResult result) {
        return Math.log((double) Math.max(1, result.flow().sizeBytes()));
    }
}
