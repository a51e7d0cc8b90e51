package org.merp.reproduce;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.merp.experiment.InputException;
import org.merp.sim.runner.BatchProgress;
import org.merp.text.UserText;

/** The experiments of the paper's §6, and the project's own that need long runs. */
public final class Reproduction {
    private static final Map<String, Function<TrialBatch, ReproducedExperiment>> EXPERIMENTS = new LinkedHashMap<>();

    static {
        EXPERIMENTS.put("load", RateControlExperiment::longFlows);
        EXPERIMENTS.put("flow-size", RateControlExperiment::shortFlows);
        EXPERIMENTS.put("alpha", Sensitivity::alpha);
        EXPERIMENTS.put("theta", Sensitivity::theta);
        EXPERIMENTS.put("routing", RoutingExperiment::intact);
        EXPERIMENTS.put("link-failure", RoutingExperiment::withFailure);
        EXPERIMENTS.put("flow-switching", Preemption::flowSwitching);
        EXPERIMENTS.put("incast", Preemption::incast);
        EXPERIMENTS.put("hadoop", MeasuredWorkload::hadoop);
        EXPERIMENTS.put("web-search", MeasuredWorkload::webSearch);
        EXPERIMENTS.put("starvation", Starvation::new);
        EXPERIMENTS.put("hard-traffic", HardTraffic::new);
        EXPERIMENTS.put("ablation", Ablation::new);
        EXPERIMENTS.put("mcp", McpEvaluation::new);
        EXPERIMENTS.put("pdq", PdqPaper::new);
        EXPERIMENTS.put("peq", PeqThesis::new);
        EXPERIMENTS.put("mixed", MixedTraffic::new);
    }

    private final TrialBatch lab;
    private final List<ReproducedExperiment> experiments;

    /** Reads and checks everything that the plan needs, and runs nothing yet. */
    public Reproduction(ReproductionPlan plan) {
        for (String name : plan.only()) {
            if (!EXPERIMENTS.containsKey(name)) {
                throw new InputException(
                        "there is no experiment " + UserText.quote(name) + "; " + UserText.suggest(name, names()));
            }
        }
        lab = new TrialBatch(plan);
        experiments = names().stream()
                .filter(name -> plan.only().isEmpty() || plan.only().contains(name))
                .map(name -> EXPERIMENTS.get(name).apply(lab))
                .toList();
    }

    public static List<String> names() {
        return List.copyOf(EXPERIMENTS.keySet());
    }

    /** Runs the experiments, once. */
    public ReproductionReport run(Consumer<BatchProgress> progress) {
        lab.run(progress);
        return new ReproductionReport(
                lab.plan(),
                experiments.stream().map(ReproducedExperiment::report).toList());
    }
}
