package org.merp.reproduce;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.text.QuantityText;

/** The paper's §6.1.3, Figures 8 and 9: how much α or Θ matters to the tail. */
final class Sensitivity implements ReproducedExperiment {
    private static final double LIGHT = 0.2;
    private static final double HEAVY = 0.8;
    private static final int FLOWS = 1000;

    /** The paper calls the differences very small, and gives no figure. */
    private static final double VERY_SMALL = 1.1;

    private final String symbol;
    private final List<String> names;
    private final long flowCount;
    private final Map<String, LoadSweep> byScheme = new LinkedHashMap<>();

    /** @param values from the least to the greatest */
    private Sensitivity(
            TrialBatch lab,
            String symbol,
            List<Double> values,
            BiFunction<ScenarioBuilder, Double, ScenarioBuilder> set) {
        this.symbol = symbol;
        names = values.stream().map(value -> symbol + " = " + value).toList();
        flowCount = lab.flowCount(scenario(lab));
        for (String scheme : BOTH_MERPS) {
            byScheme.put(
                    scheme,
                    new LoadSweep(
                            names,
                            List.of(LIGHT, 0.5, HEAVY),
                            (name, load) -> lab.order(
                                    set.apply(scenario(lab).load(load), values.get(names.indexOf(name))), scheme)));
        }
    }

    static Sensitivity alpha(TrialBatch lab) {
        return new Sensitivity(lab, "alpha", List.of(0.998, 0.999, 0.9995, 0.9999), ScenarioBuilder::alpha);
    }

    static Sensitivity theta(TrialBatch lab) {
        return new Sensitivity(lab, "theta", List.of(0.5, 0.65, 0.8, 0.95), ScenarioBuilder::theta);
    }

    private static ScenarioBuilder scenario(TrialBatch lab) {
        return lab.scenario("paper-flow-size").count(FLOWS);
    }

    @Override
    public ExperimentFindings report() {
        ExperimentFindings section = new ExperimentFindings(
                "The effect of " + symbol + " (section 6.1.3)",
                QuantityText.count(flowCount)
                        + " flows with a mean of 150KB and Pareto shape 2 on the 3x3 tree. The paper"
                        + " calls the effect very small, which is read here as within 10%.");
        for (double load : List.of(LIGHT, HEAVY)) {
            section.claim(
                    "Load " + load + ": highest p99.9 FCT over lowest",
                    TargetBound.atMost(VERY_SMALL),
                    scheme -> Measurement.spread(
                            names.stream().map(name -> tail(scheme, name, load)).toList()));
        }
        String least = names.get(0);
        String greatest = names.get(names.size() - 1);
        section.claim(
                "Load " + HEAVY + ": p99.9 FCT, " + greatest + " over " + least,
                TargetBound.below(1),
                scheme -> tail(scheme, greatest, HEAVY).over(tail(scheme, least, HEAVY)));
        byScheme.forEach((scheme, sweep) -> sweep.addTo(section, scheme, Metric.P999_FCT));
        return section;
    }

    private Measurement tail(String scheme, String name, double load) {
        return byScheme.get(scheme).at(name, load).get(Metric.P999_FCT);
    }
}
