package org.merp.reproduce;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.Metric;
import org.merp.text.QuantityText;

/** Trials for several named lines, such as schemes or routings, at each of several loads. */
final class LoadSweep {
    private final List<Double> loads;
    private final Map<String, List<Trial>> lines = new LinkedHashMap<>();

    LoadSweep(List<String> names, List<Double> loads, BiFunction<String, Double, Trial> order) {
        this.loads = loads;
        for (String name : names) {
            lines.put(name, loads.stream().map(load -> order.apply(name, load)).toList());
        }
    }

    Trial at(String name, double load) {
        return lines.get(name).get(loads.indexOf(load));
    }

    /** One line over another, at each load. */
    Stream<Measurement> ratios(String name, String baseline, Metric metric) {
        return loads.stream().map(load -> at(name, load).over(at(baseline, load), metric));
    }

    /** Adds a chart of each metric against load, and the same figures as a table. */
    void addTo(ExperimentFindings section, String caption, Metric... metrics) {
        for (Metric metric : metrics) {
            String title = Character.toUpperCase(metric.title().charAt(0))
                    + metric.title().substring(1);
            section.charts.add(chart(title, caption, metric));
            section.tables.put(title + ", " + caption, table(metric));
        }
    }

    private LineChart chart(String title, String caption, Metric metric) {
        List<Series> series = lines.keySet().stream()
                .map(name -> Series.line(
                        name,
                        loads.stream()
                                .map(load -> Series.Point.of(
                                        load, at(name, load).get(metric).estimate()))
                                .toList()))
                .toList();
        Axis y = Axis.log(metric.title());
        return new LineChart(
                title, caption, Axis.linear("load"), metric.isTime() ? y.formatted(QuantityText::time) : y, series);
    }

    private ReportTable table(Metric metric) {
        return new ReportTable(
                Stream.concat(Stream.of("load"), lines.keySet().stream()).toList(),
                loads.stream()
                        .map(load -> Stream.concat(
                                        Stream.of(QuantityText.trimmed(load)),
                                        lines.keySet().stream()
                                                .map(name -> at(name, load)
                                                        .get(metric)
                                                        .text()))
                                .toList())
                        .toList());
    }
}
