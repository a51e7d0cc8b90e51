package org.merp.reproduce;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.scenario.Setting;
import org.merp.text.QuantityText;

/** What the fast path and the controller each contribute, and what a slow or busy controller costs. */
final class Ablation implements ReproducedExperiment {
    private static final int FLOWS = 1000;
    private static final List<Integer> DELAYS_MILLIS = List.of(0, 5, 20, 100);
    private static final int LIMITED_DELAY_MILLIS = 5;
    private static final int EVENTS_PER_SECOND = 200;
    private static final String FAST_PATH = "fast path alone";
    private static final String CONTROLLER = "controller alone";
    private static final String BOTH = "both";
    private static final List<String> OVERLOADS = List.of("near-overload", "overload");

    /** Each part and both, at the usual control delay, on a tree that cannot keep up. */
    private record Overload(String caption, Trial pfabric, Map<String, Trial> trials) {}

    private final long flowCount;
    private final Trial pfabric;
    private final Map<String, Trial> trials = new LinkedHashMap<>();
    private final List<Overload> overloads;

    Ablation(TrialBatch lab) {
        flowCount = lab.flowCount(scenario(lab));
        pfabric = lab.order(scenario(lab), PFABRIC);
        trials.put(FAST_PATH, lab.order(scenario(lab).controllerOff(), MERP));
        for (String parts : List.of(BOTH, CONTROLLER)) {
            for (int millis : DELAYS_MILLIS) {
                trials.put(name(parts, millis), lab.order(scenario(lab, parts, millis), MERP));
            }
            trials.put(
                    name(parts, LIMITED_DELAY_MILLIS) + ", " + EVENTS_PER_SECOND + " events/s",
                    lab.order(scenario(lab, parts, LIMITED_DELAY_MILLIS).controlRate(EVENTS_PER_SECOND), MERP));
        }
        overloads = OVERLOADS.stream().map(file -> overload(lab, file)).toList();
    }

    private static Overload overload(TrialBatch lab, String file) {
        Map<String, Trial> parts = new LinkedHashMap<>();
        parts.put(FAST_PATH, lab.order(lab.scenario(file).controllerOff(), MERP));
        parts.put(BOTH, lab.order(lab.scenario(file), MERP));
        parts.put(CONTROLLER, lab.order(lab.scenario(file).fastPath(false), MERP));
        String caption = "merp over pFabric, " + QuantityText.count(lab.flowCount(lab.scenario(file)))
                + " flows of 150KB at load "
                + lab.scenario(file).build().settings().get(Setting.LOAD.key());
        return new Overload(caption, lab.order(lab.scenario(file), PFABRIC), parts);
    }

    @Override
    public ExperimentFindings report() {
        ExperimentFindings section = new ExperimentFindings(
                "Ablation",
                QuantityText.count(flowCount)
                        + " flows with a mean of 1500KB and Pareto shape 2, at load 0.8 on the 3x3 tree."
                        + " The fast path alone is --control-delay off. The controller alone is --fast-path off, as on"
                        + " OpenFlow switches. Times are control delays. The last two tables overload the same tree.");
        section.tables.put(
                "merp over pFabric", ComparisonTable.table(trials, (trial, metric) -> trial.over(pfabric, metric)));
        for (Overload overload : overloads) {
            section.tables.put(
                    overload.caption,
                    ComparisonTable.table(overload.trials, (trial, metric) -> trial.over(overload.pfabric, metric)));
        }
        for (Metric metric : ComparisonTable.METRICS) {
            section.charts.add(new LineChart(
                    "Over pFabric's " + metric.title(),
                    "",
                    Axis.linear("control delay (ms)"),
                    Axis.log("times pFabric's").including(1),
                    List.of(
                            line(BOTH, metric, millis -> name(BOTH, millis)),
                            line(FAST_PATH, metric, millis -> FAST_PATH),
                            line(CONTROLLER, metric, millis -> name(CONTROLLER, millis)))));
        }
        return section;
    }

    private Series line(String parts, Metric metric, Function<Integer, String> trialAt) {
        return Series.line(
                parts,
                DELAYS_MILLIS.stream()
                        .map(millis -> Series.Point.of(
                                millis,
                                trials.get(trialAt.apply(millis))
                                        .over(pfabric, metric)
                                        .estimate()))
                        .toList());
    }

    private static ScenarioBuilder scenario(TrialBatch lab) {
        return lab.scenario("paper-load").count(FLOWS);
    }

    private static ScenarioBuilder scenario(TrialBatch lab, String parts, int delayMillis) {
        return scenario(lab).fastPath(parts.equals(BOTH)).controlDelayNanos(delayMillis * 1_000_000L);
    }

    private static String name(String parts, int delayMillis) {
        return parts + ", " + delayMillis + " ms";
    }
}
