package org.merp.reproduce;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.text.QuantityText;

/** MERP against pFabric on flow sizes measured in a datacentre. The distributions are others' files, not shipped. */
final class MeasuredWorkload implements ReproducedExperiment {
    private static final double LOAD = 0.6;

    private final String title;
    private final String description;
    private final double worstTarget;
    private final AgainstPfabric schemes;

    private MeasuredWorkload(TrialBatch lab, String title, double worstTarget, Path file) {
        this.worstTarget = worstTarget;
        this.title = title;
        ScenarioBuilder scenario =
                lab.scenario("paper-load").workload(file.toString()).load(LOAD).count(TARGET_FLOWS);
        description = QuantityText.count(lab.flowCount(scenario)) + " flows at load " + LOAD + " on the 3x3 tree. "
                + String.join(" ", scenario.build().notes());
        schemes = new AgainstPfabric(lab, scenario);
    }

    static ReproducedExperiment hadoop(TrialBatch lab) {
        return of(lab, "Hadoop", 0.7, List.of("FbHdp_distribution.txt", "hpcc-fbhadoop-percent.txt"));
    }

    static ReproducedExperiment webSearch(TrialBatch lab) {
        return of(lab, "Web search", 0.6, List.of("DCTCP_CDF.txt", "trafficgenerator-websearch.txt"));
    }

    private static ReproducedExperiment of(TrialBatch lab, String title, double worstTarget, List<String> fileNames) {
        Optional<Path> file = lab.workload(fileNames);
        if (file.isEmpty()) {
            return () -> new ExperimentFindings(title, "Skipped: " + TrialBatch.needs(fileNames));
        }
        return new MeasuredWorkload(lab, title, worstTarget, file.get());
    }

    @Override
    public ExperimentFindings report() {
        ExperimentFindings section = new ExperimentFindings(title, description);
        Measurement worst = schemes.ratio(Metric.WORST_RATIO);
        section.target("Worst ratio over pFabric's", TargetBound.atMost(worstTarget), worst);
        section.target("The same on the worst seed", TargetBound.atMost(1.2), worst.greatest());
        section.target("Mean FCT over pFabric's", TargetBound.atMost(1.15), schemes.ratio(Metric.MEAN_FCT));
        schemes.addTables(section, "Every scheme");
        section.charts.add(new LineChart(
                "The slowest flows",
                "all seeds together",
                Axis.log("FCT").formatted(QuantityText::time),
                Axis.log("share of flows this slow or slower"),
                schemes.trials().entrySet().stream()
                        .map(trial ->
                                Series.tail(trial.getKey(), trial.getValue().completionNanos()))
                        .toList()));
        return section;
    }
}
