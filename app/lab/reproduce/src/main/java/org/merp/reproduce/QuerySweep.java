package org.merp.reproduce;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.Metric;
import org.merp.text.QuantityText;

/** The deadlines that several schemes and the optimum meet, as the flows of a query grow in number. */
final class QuerySweep {
    private final List<String> schemes;
    private final Map<Integer, Measurement> optima = new TreeMap<>();
    private final Map<Integer, Map<String, Trial>> trials = new TreeMap<>();

    QuerySweep(List<String> packetSchemes, List<Integer> counts, IntFunction<QueryTraffic> queries) {
        schemes = Stream.concat(Stream.of(QueryTraffic.OPTIMAL), packetSchemes.stream())
                .toList();
        for (int count : counts) {
            QueryTraffic point = queries.apply(count);
            optima.put(count, point.optimum());
            trials.put(count, packetSchemes.stream().collect(Collectors.toMap(Function.identity(), point::order)));
        }
    }

    Measurement met(String scheme, int count) {
        return scheme.equals(QueryTraffic.OPTIMAL)
                ? optima.get(count)
                : trials.get(count).get(scheme).get(Metric.DEADLINES_MET);
    }

    /** The mean over the sweep. */
    Measurement met(String scheme) {
        return Measurement.mean(
                optima.keySet().stream().map(count -> met(scheme, count)).toList());
    }

    /**
     * The flows in a query at which the share met, over all seeds together, first falls to a level. It interpolates
     * between the counts that were run, and takes it that one flow alone is on time.
     */
    Measurement flowsSupported(String scheme, double level) {
        double count = 1;
        double share = 1;
        for (int next : optima.keySet()) {
            double nextShare = met(scheme, next).estimate().mean();
            if (!(nextShare >= level)) {
                count += (next - count) * (share - level) / (share - nextShare);
                break;
            }
            count = next;
            share = nextShare;
        }
        return Measurement.exact(count, QuantityText::number);
    }

    /** Adds a chart, and the same figures as a table. */
    void addTo(ExperimentFindings section, String title) {
        List<Series> series = schemes.stream()
                .map(scheme -> Series.line(
                        scheme,
                        optima.keySet().stream()
                                .map(count -> Series.Point.of(
                                        count, met(scheme, count).estimate()))
                                .toList()))
                .toList();
        Axis share = Axis.linear("deadlines met").formatted(value -> QuantityText.trimmed(100 * value) + "%");
        section.charts.add(new LineChart(title, "", Axis.linear("flows in a query"), share, series));
        section.tables.put(
                title,
                new ReportTable(
                        Stream.concat(Stream.of("flows"), schemes.stream()).toList(),
                        optima.keySet().stream()
                                .map(count -> Stream.concat(
                                                Stream.of(count.toString()),
                                                schemes.stream()
                                                        .map(scheme -> met(scheme, count)
                                                                .text()))
                                        .toList())
                                .toList()));
    }
}
