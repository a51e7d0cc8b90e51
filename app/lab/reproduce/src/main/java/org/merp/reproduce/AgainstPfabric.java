package org.merp.reproduce;

import java.util.LinkedHashMap;
import java.util.Map;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;

/** MERP and pFabric on one long trace, and beside them a pFabric that never has to drop a packet. */
final class AgainstPfabric {
    /** The most that a scenario allows. pFabric's window of 2 BDP is below the usual buffer, so it does not grow. */
    private static final int UNLIMITED_PACKETS = 1_000_000;

    private static final String UNLIMITED = "pfabric, unlimited buffers";

    private final Trial merp;
    private final Map<String, Trial> baselines = new LinkedHashMap<>();

    AgainstPfabric(TrialBatch lab, ScenarioBuilder scenario) {
        merp = lab.order(scenario, ReproducedExperiment.MERP);
        baselines.put(ReproducedExperiment.PFABRIC, lab.order(scenario, ReproducedExperiment.PFABRIC));
        ScenarioBuilder unlimited = scenario.build().toBuilder().bufferPackets(UNLIMITED_PACKETS);
        baselines.put(UNLIMITED, lab.order(unlimited, ReproducedExperiment.PFABRIC));
    }

    /** MERP's figure over that of the pFabric with the same buffers, which is what targets are judged on. */
    Measurement ratio(Metric metric) {
        return merp.over(baselines.get(ReproducedExperiment.PFABRIC), metric);
    }

    Map<String, Trial> trials() {
        Map<String, Trial> trials = new LinkedHashMap<>(Map.of(ReproducedExperiment.MERP, merp));
        trials.putAll(baselines);
        return trials;
    }

    void addTables(ExperimentFindings section, String caption) {
        section.tables.put(caption, ComparisonTable.table(trials(), Trial::get));
        section.tables.put("merp over each pFabric", ComparisonTable.table(baselines, merp::over));
    }
}
