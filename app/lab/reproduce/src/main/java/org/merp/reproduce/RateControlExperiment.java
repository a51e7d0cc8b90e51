package org.merp.reproduce;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.text.QuantityText;

/** The paper's §6.1.1 and §6.1.2, Figures 5 to 7: MERP against pFabric and TCP on a tree, as the load rises. */
final class RateControlExperiment implements ReproducedExperiment {
    private static final double TOP_LOAD = 0.8;
    private static final String MAIN_SHAPE = "2";
    private static final double PUBLISHED_MEAN = 1.08;

    /** Bounds on the worst ratio, the p99.9 and the mean, each over pFabric's. */
    private record Margins(double worst, double tail, double mean) {}

    private record Study(String title, String file, String mean, Margins published, double worst, Margins targets) {}

    private final Study study;
    private final long flowCount;
    private final long targetFlowCount;
    private final AgainstPfabric longTraces;
    private final Map<String, LoadSweep> byShape = new LinkedHashMap<>();

    private RateControlExperiment(TrialBatch lab, Study study) {
        this.study = study;
        flowCount = lab.flowCount(lab.scenario(study.file));
        sweep(lab, MAIN_SHAPE, List.of(0.2, 0.4, 0.6, TOP_LOAD));
        sweep(lab, "1.05", List.of(0.4, TOP_LOAD));
        ScenarioBuilder longTrace = lab.scenario(study.file).load(TOP_LOAD).count(TARGET_FLOWS);
        targetFlowCount = lab.flowCount(longTrace);
        longTraces = new AgainstPfabric(lab, longTrace);
    }

    static RateControlExperiment longFlows(TrialBatch lab) {
        Margins published = new Margins(0.52, 0.88, PUBLISHED_MEAN);
        Margins targets = new Margins(0.33, 0.85, 1.2);
        return new RateControlExperiment(
                lab, new Study("Load (section 6.1.1)", "paper-load", "1500KB", published, 10, targets));
    }

    static RateControlExperiment shortFlows(TrialBatch lab) {
        Margins published = new Margins(0.5, 0.7, PUBLISHED_MEAN);
        Margins targets = new Margins(0.55, 0.8, 1.2);
        return new RateControlExperiment(
                lab, new Study("Flow size (section 6.1.2)", "paper-flow-size", "150KB", published, 15, targets));
    }

    private void sweep(TrialBatch lab, String shape, List<Double> loads) {
        String workload = "pareto:" + shape + ":" + study.mean;
        byShape.put(
                shape,
                new LoadSweep(
                        PACKET_SCHEMES,
                        loads,
                        (scheme, load) -> lab.order(
                                lab.scenario(study.file).workload(workload).load(load), scheme)));
    }

    @Override
    public ExperimentFindings report() {
        ExperimentFindings section = new ExperimentFindings(
                study.title,
                QuantityText.count(flowCount) + " flows with a mean of " + study.mean
                        + " on the 3x3 tree. The paper gives no"
                        + " Pareto shape, so two are tried. Claims and targets are for load " + TOP_LOAD + "."
                        + " Targets are judged on " + QuantityText.count(targetFlowCount)
                        + " flows, which merp-paper is too slow for.");
        byShape.forEach((shape, sweep) -> {
            addClaims(section, "Shape " + shape + ": ", sweep);
            sweep.addTo(
                    section,
                    "Pareto shape " + shape,
                    Metric.WORST_RATIO,
                    Metric.P999_FCT,
                    Metric.MEAN_FCT,
                    Metric.MEAN_RATIO);
        });
        longTraces.addTables(section, "The targets' traces");
        margins(study.targets)
                .forEach((metric, bound) -> section.target(
                        "Shape " + MAIN_SHAPE + ": " + metric.title() + " over pFabric's",
                        bound,
                        longTraces.ratio(metric)));
        return section;
    }

    private void addClaims(ExperimentFindings section, String prefix, LoadSweep sweep) {
        margins(study.published)
                .forEach((metric, bound) -> section.claim(
                        prefix + metric.title() + " over pFabric's",
                        bound,
                        scheme -> over(sweep, scheme, PFABRIC, metric)));
        section.claim(
                prefix + "worst ratio",
                TargetBound.atMost(study.worst),
                scheme -> sweep.at(scheme, TOP_LOAD).get(Metric.WORST_RATIO));
        section.claim(
                prefix + "mean FCT over NewReno's",
                TargetBound.below(1),
                scheme -> over(sweep, scheme, NEWRENO, Metric.MEAN_FCT));
    }

    private static Measurement over(LoadSweep sweep, String scheme, String baseline, Metric metric) {
        return sweep.at(scheme, TOP_LOAD).over(sweep.at(baseline, TOP_LOAD), metric);
    }

    private static Map<Metric, TargetBound> margins(Margins margins) {
        Map<Metric, TargetBound> bounds = new LinkedHashMap<>();
        bounds.put(Metric.WORST_RATIO, TargetBound.atMost(margins.worst));
        bounds.put(Metric.P999_FCT, TargetBound.atMost(margins.tail));
        bounds.put(Metric.MEAN_FCT, TargetBound.atMost(margins.mean));
        return bounds;
    }
}
