package org.merp.sim.paced;

import org.merp.core.deadline.DeadlineDemand;
import org.merp.sim.engine.SimFlow;

/** What a link remembers of one flow: its latest header and the rate that it was given. */
public final class LinkFlowState implements DeadlineDemand {
    /** A flow that is silent for this long beyond twice its probe interval has lost its TERM, or moved. */
    private static final int EXPIRY_RTTS = 8;

    public final SimFlow flow;

    /** Zero while the flow is paused. */
    public double rateBps;

    /** Whether the flow's probe is only passing through, on its way to the link that has paused it. */
    public boolean passing;

    private Request latest;
    private long heardNanos;

    public LinkFlowState(Request first, long nowNanos) {
        flow = first.flow;
        update(first, nowNanos);
    }

    public void update(Request request, long nowNanos) {
        latest = request;
        heardNanos = nowNanos;
    }

    public boolean isExpired(long nowNanos) {
        return nowNanos - heardNanos > (2 * latest.probeRtts + EXPIRY_RTTS) * rttNanos();
    }

    public long leastRttNanos() {
        return latest.leastRttNanos;
    }

    public long rttNanos() {
        return latest.rttNanos();
    }

    @Override
    public double sizeBytes() {
        return latest.ends.sizeBytes();
    }

    @Override
    public double remainingBytes() {
        return (double) latest.remainingBytes();
    }

    @Override
    public long arrivalNanos() {
        return flow.startNanos;
    }

    @Override
    public long deadlineNanos() {
        return deadlineNanos(flow);
    }

    static long deadlineNanos(SimFlow flow) {
        return flow.deadlineNanos == 0 ? NO_DEADLINE : flow.startNanos + flow.deadlineNanos;
    }
}
