package org.merp.core.scheduler;

import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Rank;
import org.merp.core.network.Path;
import org.merp.core.rate.Demand;

/** The scheduler's row for one flow. Between reports it assumes that a first-flow drains at its path's rate. */
final class TrackedFlow implements Demand {
    FlowReport report;
    long reportedNanos;

    /** Null while the flow is unrouted. */
    Path path;

    /** When its path may next be reconsidered. */
    long reviewNanos;

    // What the latest plan gave the flow.
    Rank rank = Rank.FIRST;
    long asrBps;
    double esrBps;
    long virtualDeadlineNanos;

    private final long arrivalNanos;
    private double remainingBytes;
    private long estimatedNanos;

    TrackedFlow(FlowReport report, long nowNanos) {
        arrivalNanos = nowNanos - report.ageNanos();
        update(report, nowNanos);
    }

    void update(FlowReport latest, long nowNanos) {
        report = latest;
        reportedNanos = nowNanos;
        remainingBytes = (double) latest.remainingBytes();
        estimatedNanos = nowNanos;
    }

    void advance(long nowNanos) {
        if (path != null && rank == Rank.FIRST) {
            remainingBytes = Math.max(0, remainingBytes - asrBps / 8e9 * (nowNanos - estimatedNanos));
        }
        estimatedNanos = nowNanos;
    }

    @Override
    public double sizeBytes() {
        return (double) report.sizeBytes();
    }

    @Override
    public double remainingBytes() {
        return remainingBytes;
    }

    @Override
    public long arrivalNanos() {
        return arrivalNanos;
    }
}
