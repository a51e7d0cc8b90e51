package org.merp.sim.d3;

import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.paced.LinkFlowState;
import org.merp.sim.paced.PacedProtocol;

/**
 * D3 (Wilson and others, SIGCOMM 2011): a flow asks for the rate that just meets its deadline, links grant requests as
 * they come, and what is left is shared equally. Senders quench flows that can no longer finish in time.
 */
public final class D3 {
    /** The rate request and its feedback. */
    private static final int RATE_HEADER_BYTES = 22;

    /** The rate takes a round trip to come into force, and the last packet part of another to arrive. */
    private static final int SPARE_RTTS = 2;

    private D3() {}

    public static Protocol protocol(Run run) {
        return new PacedProtocol(run, RATE_HEADER_BYTES, true, GreedyLink::new);
    }

    /** The PEQ thesis's variant. */
    public static Protocol stateful(Run run) {
        return new PacedProtocol(run, RATE_HEADER_BYTES, true, StatefulLink::new);
    }

    /** The rate that a flow asks for: none without a deadline, and never more than its line rate. */
    static double desiredBps(LinkFlowState flow, long lineBps, long nowNanos) {
        if (!flow.hasDeadline()) {
            return 0;
        }
        long nanosLeft = Math.max(1, flow.deadlineNanos() - nowNanos - SPARE_RTTS * flow.rttNanos());
        return Math.min((double) lineBps, flow.remainingBytes() * 8e9 / nanosLeft);
    }
}
