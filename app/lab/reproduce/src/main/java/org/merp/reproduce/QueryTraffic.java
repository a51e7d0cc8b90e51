package org.merp.reproduce;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;
import org.merp.sim.fluid.OptimalDeadlines;

/**
 * Flows that arrive together, as the answers to a query do. One query has too few flows to measure a share on, so each
 * seed has a series of them, far enough apart that each finds the network empty.
 */
final class QueryTraffic {
    static final String OPTIMAL = "optimal";

    private static final int FLOWS_A_SEED = 240;
    private static final long GAP_NANOS = 1_000_000_000;

    private final TrialBatch lab;
    private final Scenario query;
    private final UnaryOperator<Flow> change;
    private final int queries;

    /** @param change applied to each flow that the scenario generates */
    QueryTraffic(TrialBatch lab, ScenarioBuilder query, int flows, UnaryOperator<Flow> change) {
        this.lab = lab;
        this.query = query.count(flows).build();
        this.change = change;
        queries = (int) Math.ceil(FLOWS_A_SEED * lab.plan().scale() / flows);
    }

    Trial order(String scheme) {
        return lab.orderListed(seed -> query.toBuilder().flows(series(seed)), scheme);
    }

    /** The share of the deadlines that can be met. It needs no packets, so it is worked out at once. */
    Measurement optimum() {
        return new Measurement(
                lab.plan().seeds().stream()
                        .mapToDouble(seed -> each(seed).stream()
                                .mapToDouble(flows -> OptimalDeadlines.run(OPTIMAL, query, flows, seed)
                                        .value(Metric.DEADLINES_MET))
                                .average()
                                .orElseThrow())
                        .toArray(),
                Metric.DEADLINES_MET::format);
    }

    private List<Flow> series(long seed) {
        List<Flow> series = new ArrayList<>();
        long startNanos = 0;
        for (List<Flow> flows : each(seed)) {
            for (Flow flow : flows) {
                String id = Integer.toString(series.size() + 1);
                series.add(new Flow(id, flow.src(), flow.dst(), flow.sizeBytes(), startNanos, flow.deadlineNanos()));
            }
            startNanos += GAP_NANOS;
        }
        return series;
    }

    private List<List<Flow>> each(long seed) {
        return LongStream.range(0, queries)
                .mapToObj(i ->
                        query.flows(seed * queries + i).stream().map(change).toList())
                .toList();
    }
}
