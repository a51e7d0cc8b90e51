package org.merp.reproduce;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Deadlines;
import org.merp.text.QuantityText;

/** MERP against the deadline schedulers, where only half the flows have deadlines. */
final class MixedTraffic implements ReproducedExperiment {
    private static final String PDQ = "pdq";
    private static final List<String> BASELINES = List.of(PDQ, "peq", "mcp");
    private static final List<Metric> METRICS =
            List.of(Metric.DEADLINES_MET, Metric.NO_DEADLINE_WORST_RATIO, Metric.NO_DEADLINE_MEAN_RATIO);
    private static final String TIGHT = "alone:2:10";
    private static final int LONG_FLOWS = 600;

    /** By case, then by scheme. */
    private final Map<String, Map<String, Trial>> cases = new LinkedHashMap<>();

    MixedTraffic(TrialBatch lab) {
        order(lab, "150KB, deadlines of about 20 ms", scenario(lab));
        order(lab, "150KB, tight deadlines", scenario(lab).deadlines(Deadlines.parse(TIGHT)));
        order(
                lab,
                "1500KB, tight deadlines",
                scenario(lab).workload("pareto:2:1500KB").count(LONG_FLOWS).deadlines(Deadlines.parse(TIGHT)));
    }

    @Override
    public ExperimentFindings report() {
        ExperimentFindings section = new ExperimentFindings(
                "Mixed traffic",
                "Pareto shape 2 at load 0.8 on the 3x3 tree, and half the flows have deadlines. Those of about 20 ms"
                        + " are exponential and at least 3 ms. Tight ones are 2 to 10 times a flow's time alone.");
        cases.forEach((name, trials) -> {
            Measurement best = Measurement.greatest(BASELINES.stream()
                    .map(scheme -> trials.get(scheme).get(Metric.DEADLINES_MET))
                    .toList());
            Trial merp = trials.get(MERP);
            section.target(
                    name + ": deadlines met over the best of PDQ, PEQ and MCP",
                    TargetBound.atLeast(0.98),
                    merp.get(Metric.DEADLINES_MET).over(best));
            section.target(
                    name + ": the other flows' worst ratio over PDQ's",
                    TargetBound.atMost(0.6),
                    merp.over(trials.get(PDQ), Metric.NO_DEADLINE_WORST_RATIO));
            section.tables.put(name, ComparisonTable.table(trials, METRICS, Trial::get));
        });
        return section;
    }

    private void order(TrialBatch lab, String name, ScenarioBuilder scenario) {
        Map<String, Trial> trials = new LinkedHashMap<>();
        trials.put(MERP, lab.order(scenario, MERP));
        BASELINES.forEach(scheme -> trials.put(scheme, lab.order(scenario, scheme)));
        cases.put(QuantityText.count(lab.flowCount(scenario)) + " flows of " + name, trials);
    }

    private static ScenarioBuilder scenario(TrialBatch lab) {
        return lab.scenario("mixed-deadlines");
    }
}
