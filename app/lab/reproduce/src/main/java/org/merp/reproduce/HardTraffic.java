package org.merp.reproduce;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.text.QuantityText;

/** MERP against the best of the baselines under overload, incast, tiny messages and collectives. */
final class HardTraffic implements ReproducedExperiment {
    private static final String DCTCP = "dctcp";
    private static final String VDG = "vdg";
    private static final String REAL_HEADER = "merp, real header";
    private static final List<String> SCHEMES = List.of(MERP, PFABRIC, DCTCP, VDG);

    /** On 100,000 flows the fluid run takes longer than these three together. */
    private static final List<String> WITHOUT_FLUID = List.of(MERP, PFABRIC, DCTCP);

    private static final List<String> RPC_FILES = List.of("Google_AllRPC.txt", "homa-w3-googlerpc.txt");
    private static final String INCAST_MIX = "incast-mix";
    private static final double MEAN = 1.2;
    private static final double ONE_PACKET_RATIO = 5;
    private static final Map<String, Double> TABLE_1_NANOS = Map.of("A", 0.3e9, "B", 0.7e9, "C", 0.7e9);
    private static final int TABLE_1_PERCENT = 2;

    /** A scenario's trials by scheme, and the bound on its worst ratio over the better baseline's. */
    private record Row(double worst, Map<String, Trial> trials) {
        Measurement get(String scheme, Metric metric) {
            return trials.get(scheme).get(metric);
        }

        /** Of those of the schemes that the row runs. */
        List<Measurement> each(Metric metric, String... schemes) {
            return Stream.of(schemes)
                    .filter(trials::containsKey)
                    .map(scheme -> get(scheme, metric))
                    .toList();
        }

        String cell(String scheme, Metric metric) {
            return trials.containsKey(scheme) ? get(scheme, metric).text() : "not run";
        }
    }

    private final TrialBatch lab;
    private final Map<String, Row> rows = new LinkedHashMap<>();
    private final ScenarioBuilder table1;
    private final String skipped;

    HardTraffic(TrialBatch lab) {
        this.lab = lab;
        Optional<Path> rpcSizes = lab.workload(RPC_FILES);
        generated("near-overload", 0.6);
        generated("overload", 0.6);
        listed("starvation", 1);
        generated("large-incast", 1.05);
        generated("tiny-messages", 1.5);
        rpcSizes.ifPresent(file -> add(
                "rpc",
                1.5,
                WITHOUT_FLUID,
                (scenario, scheme) -> lab.order(scenario.workload(file.toString()), scheme)));
        listed(INCAST_MIX, 1.05);
        listed("all-to-all", 1.05);
        listed("ring-step", 0.5);
        table1 = lab.scenario("table-1");
        skipped = rpcSizes.isPresent() ? "" : " Skipped rpc: " + TrialBatch.needs(RPC_FILES);
    }

    private void generated(String file, double worst) {
        add(file, worst, SCHEMES, lab::order);
    }

    private void listed(String file, double worst) {
        add(file, worst, SCHEMES, lab::orderOnce);
    }

    private void add(
            String file, double worst, List<String> schemes, BiFunction<ScenarioBuilder, String, Trial> order) {
        Map<String, Trial> trials = new LinkedHashMap<>();
        schemes.forEach(scheme -> trials.put(scheme, order.apply(lab.scenario(file), scheme)));
        trials.put(REAL_HEADER, order.apply(lab.ownScenario(file), MERP));
        rows.put(file, new Row(worst, trials));
    }

    @Override
    public ExperimentFindings report() {
        ExperimentFindings section = new ExperimentFindings(
                "Hard traffic",
                "Each row is the scenario file of that name, with 40-byte headers. The worst ratio is over the lower of"
                        + " pFabric's and DCTCP's, and the mean FCT over the higher of pFabric's and fluid VDG's, seed"
                        + " by seed; rpc has no fluid run. A listed trace has no randomness, and is run once and whole."
                        + skipped);
        rows.forEach((name, row) -> addTargets(section, name, row));
        section.target(
                "Flows demoted, in all these runs of merp",
                TargetBound.atMost(0),
                Measurement.exact(demoted(), QuantityText::trimmed));
        addTable1(section);
        section.tables.put("Worst ratio", table(Metric.WORST_RATIO));
        section.tables.put("Mean FCT", table(Metric.MEAN_FCT));
        return section;
    }

    private static void addTargets(ExperimentFindings section, String name, Row row) {
        Metric worst = Metric.WORST_RATIO;
        Metric mean = Metric.MEAN_FCT;
        section.target(
                name + ": worst ratio",
                TargetBound.atMost(row.worst),
                row.get(MERP, worst).over(Measurement.least(row.each(worst, PFABRIC, DCTCP))));
        section.target(
                name + ": mean FCT",
                TargetBound.atMost(MEAN),
                row.get(MERP, mean).over(Measurement.greatest(row.each(mean, PFABRIC, VDG))));
        if (name.equals(INCAST_MIX)) {
            section.target(
                    name + ": worst ratio of a one-packet flow",
                    TargetBound.atMost(ONE_PACKET_RATIO),
                    row.trials.get(MERP).get(TrialOutcome::onePacketWorstRatio, QuantityText::number));
        }
    }

    private double demoted() {
        return rows.values().stream()
                .flatMap(row -> Stream.of(MERP, REAL_HEADER).map(row.trials::get))
                .mapToDouble(Trial::demoted)
                .sum();
    }

    private void addTable1(ExperimentFindings section) {
        for (FlowResult flow :
                TrialBatch.replay(table1, List.of(MERP)).runs().get(0).flows()) {
            String id = flow.flow().id();
            double nanos = flow.isFinished() ? (double) flow.fctNanos().orElseThrow() : Double.NaN;
            section.target(
                    "table-1: FCT of flow " + id,
                    TargetBound.within(TABLE_1_PERCENT, TABLE_1_NANOS.get(id)),
                    Measurement.exact(nanos, QuantityText::time));
        }
    }

    private ReportTable table(Metric metric) {
        List<String> columns =
                Stream.concat(SCHEMES.stream(), Stream.of(REAL_HEADER)).toList();
        List<List<String>> lines = new ArrayList<>();
        rows.forEach((name, row) ->
                lines.add(Stream.concat(Stream.of(name), columns.stream().map(column -> row.cell(column, metric)))
                        .toList()));
        return new ReportTable(
                Stream.concat(Stream.of("scenario"), columns.stream()).toList(), lines);
    }
}
