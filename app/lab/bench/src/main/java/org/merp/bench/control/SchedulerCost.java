package org.merp.bench.control;

import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.JmhRunner;
import org.merp.bench.measure.ProcessUsage;
import org.merp.core.network.Network;
import org.merp.dataplane.SwitchKind;
import org.merp.text.QuantityText;

/** How the scheduler's time for an event, replanning included, grows with ten times the flows, and its memory. */
public final class SchedulerCost {
    private static final int BATCHES_BEFORE_WEIGHING = 5;

    private SchedulerCost() {}

    public static List<BenchFigure> measure(BenchSetup setup) {
        int k = setup.size(16, 4);
        int few = setup.size(12_000, 30);
        int many = 10 * few;
        List<BenchFigure> figures = new ArrayList<>();
        for (SwitchKind kind : List.of(SwitchKind.BMV2, SwitchKind.OPEN_VSWITCH)) {
            String what = "Scheduler for " + kind.pipelineName() + ", ";
            String sizes = QuantityText.count(many) + " flows over " + QuantityText.count(few);
            setup.progress().accept(what + sizes);
            double fewNanos = Double.POSITIVE_INFINITY;
            double manyNanos = Double.POSITIVE_INFINITY;
            double releasedNanos = Double.POSITIVE_INFINITY;
            // The time is mostly cache misses, which other work adds to. So they take turns and each keeps its best.
            for (int round = 0; round < setup.size(2, 1); round++) {
                fewNanos = Math.min(fewNanos, eventNanos(setup, k, few, kind, Optional.empty()));
                manyNanos = Math.min(manyNanos, eventNanos(setup, k, many, kind, Optional.empty()));
                if (setup.released().isPresent()) {
                    releasedNanos = Math.min(releasedNanos, eventNanos(setup, k, few, kind, setup.released()));
                }
            }
            figures.add(times(what + "time for an event at " + sizes, manyNanos, fewNanos)
                    .atMost(1.5));
            if (setup.released().isPresent()) {
                figures.add(times(what + "time for an event over the released version's", fewNanos, releasedNanos)
                        .atMost(0.25));
            }
            figures.add(BenchFigure.of(
                            what + "memory for a flow at " + QuantityText.count(many),
                            flowBytes(k, many, kind),
                            " B",
                            QuantityText.size(flowBytes(k, few, kind)) + " at " + QuantityText.count(few))
                    .atMost(1000));
        }
        return figures;
    }

    private static BenchFigure times(String what, double nanos, double otherNanos) {
        return BenchFigure.of(
                what,
                nanos / otherNanos,
                BenchFigure.TIMES,
                QuantityText.time(nanos) + " against " + QuantityText.time(otherNanos));
    }

    private static double eventNanos(BenchSetup setup, int k, int flows, SwitchKind kind, Optional<Path> core) {
        Map<String, Object> parameters = Map.of(
                "k",
                k,
                "flows",
                flows,
                "fastPath",
                kind.hasFastPath(),
                "settlingBatches",
                setup.size(SchedulerBenchmark.SETTLING_BATCHES, 0));
        return JmhRunner.cpuNanos(setup, SchedulerBenchmark.class, "batches", parameters, core)
                / (SchedulerBenchmark.BATCHES_PER_CALL * FlowChurn.EVENTS_PER_BATCH);
    }

    /** What is freed when the scheduler is let go, while the network stays. */
    private static double flowBytes(int k, int flows, SwitchKind kind) {
        Network network = SchedulerBenchmark.fatTree(k);
        FlowChurn churn = new FlowChurn(network, flows);
        AtomicReference<ChurnTarget> scheduler =
                new AtomicReference<>(churn.fill(new ChurnTarget.One(network), kind.hasFastPath()));
        churn.run(scheduler.get(), BATCHES_BEFORE_WEIGHING);
        churn.check(scheduler.get());
        try {
            long withBytes = ProcessUsage.liveBytes();
            scheduler.set(null);
            return (double) (withBytes - ProcessUsage.liveBytes()) / flows;
        } finally {
            Reference.reachabilityFence(scheduler);
            Reference.reachabilityFence(churn);
            Reference.reachabilityFence(network);
        }
    }
}
