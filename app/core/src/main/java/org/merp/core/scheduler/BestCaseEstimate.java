package org.merp.core.scheduler;

import org.merp.core.deadline.DeadlineDemand;

/**
 * A flow as it is if all has gone well since its last report. Where the switches choose who runs, that may not be the
 * flow that the plan chose, and a flow must not be given up on a guess.
 */
final class BestCaseEstimate implements DeadlineDemand {
    final TrackedFlow flow;

    private final double remainingBytes;

    BestCaseEstimate(TrackedFlow flow, SchedulerSettings settings, long nowNanos) {
        this.flow = flow;
        double sentBytes = flow.pathRateBps() / 8e9 * (nowNanos - flow.reportedNanos);
        remainingBytes =
                settings.leavesRanksToSwitches() ? Math.max(0, flow.reportedBytes - sentBytes) : flow.remainingBytes();
    }

    @Override
    public double sizeBytes() {
        return flow.sizeBytes();
    }

    @Override
    public double remainingBytes() {
        return remainingBytes;
    }

    @Override
    public long arrivalNanos() {
        return flow.arrivalNanos();
    }

    @Override
    public long deadlineNanos() {
        return flow.deadlineNanos();
    }
}
