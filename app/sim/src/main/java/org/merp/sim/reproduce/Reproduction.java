package org.merp.sim.reproduce;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.merp.experiment.InputException;
import org.merp.experiment.text.UserText;
import org.merp.sim.runner.Progress;

/** The experiments of the paper's §6, and the project's own that need long runs. */
public final class Reproduction {
    private static final Map<String, Function<Lab, Experiment>> EXPERIMENTS = new LinkedHashMap<>();

    static {
        EXPERIMENTS.put("load", RateControl::longFlows);
        EXPERIMENTS.put("flow-size", RateControl::shortFlows);
        EXPERIMENTS.put("alpha", Sensitivity::alpha);
        EXPERIMENTS.put("theta", Sensitivity::theta);
        EXPERIMENTS.put("routing", RouteControl::intact);
        EXPERIMENTS.put("link-failure", RouteControl::withFailure);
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

    private final Lab lab;
    private final List<Experiment> experiments;

    /** Reads and checks everything that the plan needs, and runs nothing yet. */
    public Reproduction(Plan plan) {
        for (String name : plan.only()) {
            if (!EXPERIMENTS.containsKey(name)) {
                throw new InputException(
                        "there is no experiment " + UserText.quote(name) + "; " + UserText.suggest(name, names()));
            }
        }
        lab = new Lab(plan);
        experiments = names().stream()
                .filter(name -> plan.only().isEmpty() || plan.only().contains(name))
                .map(name -> EXPERIMENTS.get(name).apply(lab))
                .toList();
    }

    public static List<String> names() {
        return List.copyOf(EXPERIMENTS.keySet());
    }

    /** Runs the experiments, once. */
    public Findings run(Consumer<Progress> progress) {
        lab.run(progress);
        return new Findings(
                lab.plan(), experiments.stream().map(Experiment::report).toList());
    }
}
