package org.merp.bench.control;

import java.util.ArrayList;
import java.util.List;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.core.network.Network;
import org.merp.dataplane.SwitchKind;
import org.merp.text.QuantityText;

/** What the busiest of a pod's worth of shards has to do, against one scheduler under the same {@link FlowChurn}. */
public final class ShardCost {
    private ShardCost() {}

    public static List<BenchFigure> measure(BenchSetup setup) {
        int k = setup.size(16, 4);
        int flows = setup.size(120_000, 300);
        int batches = setup.size(SchedulerBenchmark.SETTLING_BATCHES, 5);
        Network network = SchedulerBenchmark.fatTree(k);
        List<BenchFigure> figures = new ArrayList<>();
        for (SwitchKind kind : List.of(SwitchKind.BMV2, SwitchKind.OPEN_VSWITCH)) {
            String what = "Scheduler for " + kind.pipelineName() + ", busiest of " + k + " shards over one scheduler";
            setup.progress().accept(what);
            double oneNanos = run(new TimedShards(network, 1), network, flows, kind, batches)
                    .busiestNanos();
            TimedShards many = run(new TimedShards(network, k), network, flows, kind, batches);
            double manyNanos = many.busiestNanos();
            double events = (double) batches * FlowChurn.EVENTS_PER_BATCH;
            figures.add(BenchFigure.of(
                            what,
                            manyNanos / oneNanos,
                            BenchFigure.TIMES,
                            QuantityText.time(manyNanos / events) + " against "
                                    + QuantityText.time(oneNanos / events)
                                    + " for each event of the network's, with "
                                    + QuantityText.size(many.letterBytes() / events) + " of letters")
                    .atMost(0.1));
        }
        return figures;
    }

    private static TimedShards run(TimedShards shards, Network network, int flows, SwitchKind kind, int batches) {
        FlowChurn churn = new FlowChurn(network, flows);
        churn.fill(shards, kind.hasFastPath());
        churn.run(shards, batches);
        shards.restartCounts();
        churn.run(shards, batches);
        churn.check(shards);
        return shards;
    }
}
