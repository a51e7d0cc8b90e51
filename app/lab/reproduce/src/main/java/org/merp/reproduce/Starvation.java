package org.merp.reproduce;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.text.QuantityText;

/** A long flow against ever longer streams of short ones. A starved flow's ratio grows with the stream. */
final class Starvation implements ReproducedExperiment {
    private static final List<String> SCHEMES = List.of(MERP, PAPER, PFABRIC);
    private static final int LONGEST = 800;
    private static final List<Integer> LENGTHS = List.of(LONGEST / 8, LONGEST / 4, LONGEST / 2, LONGEST);

    private final ScenarioBuilder scenario;
    private final Map<Integer, Results> byLength = new TreeMap<>();

    Starvation(TrialBatch lab) {
        scenario = lab.scenario("starvation");
    }

    @Override
    public ExperimentFindings report() {
        LENGTHS.forEach(length -> byLength.put(length, TrialBatch.replay(scenario.count(length + 1L), SCHEMES)));
        ExperimentFindings section = new ExperimentFindings(
                "Starvation",
                "A 1 MB flow shares a link with a steady stream of 100 KB flows that takes 99% of it. If the long"
                        + " flow's ratio stops growing with the length of the stream, it is not starved.");
        section.target(
                "Its ratio, " + LONGEST + " short flows over " + LONGEST / 2,
                TargetBound.atMost(1.1),
                longRatio(MERP, LONGEST).over(longRatio(MERP, LONGEST / 2)));
        section.target(
                "Its ratio over pFabric's, " + LONGEST + " short flows",
                TargetBound.atMost(0.25),
                longRatio(MERP, LONGEST).over(longRatio(PFABRIC, LONGEST)));
        add(section, "The long flow's ratio", Starvation::longRatio);
        add(section, "The worst ratio of any flow", run -> new TrialOutcome(run).value(Metric.WORST_RATIO));
        return section;
    }

    private void add(ExperimentFindings section, String title, ToDoubleFunction<RunResult> ratio) {
        List<Series> series = SCHEMES.stream()
                .map(scheme -> Series.line(
                        scheme,
                        LENGTHS.stream()
                                .map(length -> new Series.Point(length, ratio.applyAsDouble(run(scheme, length))))
                                .toList()))
                .toList();
        section.charts.add(new LineChart(
                title,
                "",
                Axis.linear("short flows"),
                Axis.linear("expansion ratio").including(0),
                series));
        section.tables.put(
                title,
                new ReportTable(
                        Stream.concat(Stream.of("short flows"), SCHEMES.stream())
                                .toList(),
                        LENGTHS.stream()
                                .map(length -> Stream.concat(
                                                Stream.of(length.toString()),
                                                SCHEMES.stream()
                                                        .map(scheme -> ratio.applyAsDouble(run(scheme, length)))
                                                        .map(Metric.WORST_RATIO::format))
                                        .toList())
                                .toList()));
    }

    private Measurement longRatio(String scheme, int length) {
        return Measurement.exact(longRatio(run(scheme, length)), QuantityText::number);
    }

    private static double longRatio(RunResult run) {
        return run.flows().get(0).expansionRatio().orElse(Double.NaN);
    }

    private RunResult run(String scheme, int length) {
        return byLength.get(length).runsOf(scheme).get(0);
    }
}
