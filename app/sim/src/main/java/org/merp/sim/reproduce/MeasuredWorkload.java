package org.merp.sim.reproduce;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.Chart;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.text.Figures;

/** MERP against pFabric on flow sizes measured in a datacentre. The distributions are others' files, not shipped. */
final class MeasuredWorkload implements Experiment {
    private static final double LOAD = 0.6;

    private final String title;
    private final String description;
    private final Map<String, Trial> trials = new LinkedHashMap<>();

    private MeasuredWorkload(Lab lab, String title, Path file) {
        this.title = title;
        ScenarioBuilder scenario = lab.scenario("paper-load")
                .workload(file.toAbsolutePath().toString())
                .load(LOAD)
                .count(TARGET_FLOWS);
        description = Figures.count(lab.flowCount(scenario)) + " flows at load " + LOAD + " on the 3x3 tree. "
                + String.join(" ", scenario.build().notes());
        List.of(MERP, PFABRIC).forEach(scheme -> trials.put(scheme, lab.order(scenario, scheme)));
    }

    static Experiment hadoop(Lab lab) {
        return of(lab, "Hadoop", List.of("FbHdp_distribution.txt", "hpcc-fbhadoop-percent.txt"));
    }

    static Experiment webSearch(Lab lab) {
        return of(lab, "Web search", List.of("DCTCP_CDF.txt", "trafficgenerator-websearch.txt"));
    }

    private static Experiment of(Lab lab, String title, List<String> fileNames) {
        Optional<Path> file = lab.plan().workloads().stream()
                .flatMap(folder -> fileNames.stream().map(folder::resolve))
                .filter(Files::exists)
                .findFirst();
        if (file.isEmpty()) {
            return () -> new Section(
                    title,
                    "Skipped: it needs --workloads with a folder that holds " + String.join(" or ", fileNames) + ".");
        }
        return new MeasuredWorkload(lab, title, file.get());
    }

    @Override
    public Section report() {
        Section section = new Section(title, description);
        Measurement worst = trials.get(MERP).over(trials.get(PFABRIC), Metric.WORST_RATIO);
        section.target("Worst ratio over pFabric's", Bound.atMost(0.8), worst);
        section.target("The same on the worst seed", Bound.atMost(1.2), worst.greatest());
        section.target(
                "Mean FCT over pFabric's",
                Bound.atMost(1.15),
                trials.get(MERP).over(trials.get(PFABRIC), Metric.MEAN_FCT));
        section.tables.put("Both schemes", Comparison.table(trials, Trial::get));
        section.charts.add(new Chart(
                "The slowest flows",
                "all seeds together",
                Axis.log("FCT").formatted(Figures::time),
                Axis.log("share of flows this slow or slower"),
                trials.entrySet().stream()
                        .map(trial ->
                                Series.tail(trial.getKey(), trial.getValue().completionNanos()))
                        .toList()));
        return section;
    }
}
