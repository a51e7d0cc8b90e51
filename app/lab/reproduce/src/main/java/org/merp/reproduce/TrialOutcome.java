package org.merp.reproduce;

import java.util.EnumMap;
import java.util.Map;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.workload.Flow;

/** What is kept of a run. There are about a thousand, so its flows are let go. */
final class TrialOutcome {
    private static final int ONE_PACKET_BYTES = Flow.PACKET_BYTES - TrialBatch.PAPER_HEADER_BYTES;

    private final Map<Metric, Double> values = new EnumMap<>(Metric.class);
    private final double[] completionNanos;
    private final DeadlineMisses misses;
    private final double onePacketWorstRatio;
    private final long demoted;

    TrialOutcome(RunResult run) {
        for (Metric metric : Metric.values()) {
            values.put(metric, run.value(metric));
        }
        completionNanos = run.flows().stream()
                .flatMapToLong(flow -> flow.fctNanos().stream())
                .asDoubleStream()
                .toArray();
        misses = new DeadlineMisses(run);
        onePacketWorstRatio = run.flows().stream()
                .filter(flow -> flow.flow().sizeBytes() <= ONE_PACKET_BYTES)
                .mapToDouble(flow -> flow.expansionRatio().orElse(Double.NaN))
                .max()
                .orElse(Double.NaN);
        demoted = run.counters().getOrDefault("flows_demoted", 0L);
    }

    /** NaN if a flow did not finish, since a figure that left it out would flatter the scheme. */
    double value(Metric metric) {
        return values.get(Metric.UNFINISHED) > 0 ? Double.NaN : values.get(metric);
    }

    /** Of the flows that fit in a packet with the paper's header. NaN if one did not finish, or there is none. */
    double onePacketWorstRatio() {
        return onePacketWorstRatio;
    }

    long demoted() {
        return demoted;
    }

    DeadlineMisses misses() {
        return misses;
    }

    double[] completionNanos() {
        return completionNanos;
    }
}
