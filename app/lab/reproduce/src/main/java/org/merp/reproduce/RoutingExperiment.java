package org.merp.reproduce;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.text.QuantityText;

/** The paper's §6.2, Figures 10 to 12: one transport on a fat-tree, routed by MEMR, ECMP and CONGA. */
final class RoutingExperiment {
    private static final String MEMR = Routing.MEMR.name();
    private static final String ECMP = Routing.ECMP.name();
    private static final String CONGA = Routing.CONGA.name();
    private static final List<String> ROUTINGS = List.of(MEMR, ECMP, CONGA);
    private static final Comparator<Measurement> BY_MEDIAN = Comparator.comparingDouble(Measurement::median);
    private static final int ROUTED_FLOWS = 3000;
    private static final double TARGET = 0.8;

    private final String traffic;
    private final double topLoad;
    private final long targetFlowCount;
    private final Map<String, Trial> longTraces = new LinkedHashMap<>();
    private final Map<String, LoadSweep> byScheme = new LinkedHashMap<>();

    private RoutingExperiment(TrialBatch lab, String file, List<Double> loads) {
        traffic = QuantityText.count(lab.flowCount(lab.scenario(file)))
                + " flows with a mean of 1500KB and Pareto shape 2 on a fat-tree of 16 hosts";
        topLoad = loads.get(loads.size() - 1);
        for (String scheme : ReproducedExperiment.BOTH_MERPS) {
            byScheme.put(
                    scheme,
                    new LoadSweep(
                            ROUTINGS,
                            loads,
                            (routing, load) -> lab.order(
                                    lab.scenario(file)
                                            .routing(Routing.valueOf(routing))
                                            .load(load),
                                    scheme)));
        }
        ScenarioBuilder longTrace = lab.scenario(file).load(topLoad).count(ROUTED_FLOWS);
        targetFlowCount = lab.flowCount(longTrace);
        for (String routing : List.of(MEMR, ECMP)) {
            longTraces.put(routing, lab.order(longTrace.routing(Routing.valueOf(routing)), ReproducedExperiment.MERP));
        }
    }

    static ReproducedExperiment intact(TrialBatch lab) {
        return new RoutingExperiment(lab, "paper-routing", List.of(0.2, 0.4, 0.6))::reportIntact;
    }

    static ReproducedExperiment withFailure(TrialBatch lab) {
        return new RoutingExperiment(lab, "paper-link-failure", List.of(0.2, 0.3, 0.4))::reportFailure;
    }

    private ExperimentFindings reportIntact() {
        ExperimentFindings section = new ExperimentFindings(
                "Routing (section 6.2.1)",
                traffic + ". A claim about every load is judged at the load where it does worst.");
        for (String rival : List.of(ECMP, CONGA)) {
            section.claim(
                    "Every load: mean FCT, MEMR over " + rival,
                    TargetBound.atMost(0.8),
                    scheme ->
                            gains(scheme, rival, Metric.MEAN_FCT).max(BY_MEDIAN).orElseThrow());
            section.claim(
                    "Every load: mean ratio, MEMR over " + rival,
                    TargetBound.atMost(0.25),
                    scheme -> gains(scheme, rival, Metric.MEAN_RATIO)
                            .max(BY_MEDIAN)
                            .orElseThrow());
            section.claim(
                    atTopLoad("p99 FCT with " + rival),
                    TargetBound.above(200e6),
                    scheme -> top(scheme, rival).get(Metric.P99_FCT));
        }
        section.claim(
                atTopLoad("p99 FCT with MEMR"),
                TargetBound.atMost(100e6),
                scheme -> top(scheme, MEMR).get(Metric.P99_FCT));
        section.claim(
                atTopLoad("mean FCT, CONGA over ECMP"),
                TargetBound.above(1),
                scheme -> top(scheme, CONGA).over(top(scheme, ECMP), Metric.MEAN_FCT));
        return complete(section, Metric.MEAN_FCT, Metric.MEAN_RATIO);
    }

    private ExperimentFindings reportFailure() {
        ExperimentFindings section = new ExperimentFindings(
                "Link failure (section 6.2.2)",
                traffic + ", all sent to the pod in which the link a1-e1 is down. Load is that of the whole network, so"
                        + " the link that remains is full at 0.5, and the paper's load of 0.6 cannot be carried.");
        for (String rival : List.of(ECMP, CONGA)) {
            section.claim(
                    "Best load: mean FCT, MEMR over " + rival,
                    TargetBound.atMost(0.69),
                    scheme ->
                            gains(scheme, rival, Metric.MEAN_FCT).min(BY_MEDIAN).orElseThrow());
        }
        return complete(section, Metric.MEAN_FCT);
    }

    private ExperimentFindings complete(ExperimentFindings section, Metric... drawn) {
        section.target(
                atTopLoad("mean FCT, MEMR over ECMP, on " + QuantityText.count(targetFlowCount) + " flows"),
                TargetBound.atMost(TARGET),
                longTraces.get(MEMR).over(longTraces.get(ECMP), Metric.MEAN_FCT));
        section.tables.put("The target's traces, under merp", ComparisonTable.table(longTraces, Trial::get));
        for (Metric metric : drawn) {
            byScheme.forEach((scheme, sweep) -> sweep.addTo(section, scheme, metric));
        }
        byScheme.keySet().forEach(scheme -> section.charts.add(tails(scheme)));
        return section;
    }

    private LineChart tails(String scheme) {
        return new LineChart(
                "The slowest flows at load " + topLoad,
                scheme + ", all seeds together",
                Axis.log("FCT").formatted(QuantityText::time),
                Axis.log("share of flows this slow or slower"),
                ROUTINGS.stream()
                        .map(routing ->
                                Series.tail(routing, top(scheme, routing).completionNanos()))
                        .toList());
    }

    private Stream<Measurement> gains(String scheme, String rival, Metric metric) {
        return byScheme.get(scheme).ratios(MEMR, rival, metric);
    }

    private Trial top(String scheme, String routing) {
        return byScheme.get(scheme).at(routing, topLoad);
    }

    private String atTopLoad(String statement) {
        return "Load " + topLoad + ": " + statement;
    }
}
