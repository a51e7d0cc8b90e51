package org.merp.sim.engine;

import org.merp.core.flow.FlowKey;
import org.merp.core.network.Network;

/** A flow that has started. Nothing keeps it once its scheme lets go, so memory follows the active flows. */
public final class SimFlow {
    /** Its place in the trace. */
    public final int index;

    public final String source;
    public final String destination;

    /** Payload. */
    public final long sizeBytes;

    public final long startNanos;

    /** Counted from the start; 0 for none. */
    public final long deadlineNanos;

    public final FlowKey key;

    // Its ECMP routes, and the network that they were found on.
    Network routedOn;
    Port[] forwardRoute;
    Port[] reverseRoute;

    public SimFlow(int index, String source, String destination, long sizeBytes, long startNanos, long deadlineNanos) {
        this(index, source, destination, sizeBytes, startNanos, deadlineNanos, 0);
    }

    private SimFlow(
            int index,
            String source,
            String destination,
            long sizeBytes,
            long startNanos,
            long deadlineNanos,
            int part) {
        this.index = index;
        this.source = source;
        this.destination = destination;
        this.sizeBytes = sizeBytes;
        this.startNanos = startNanos;
        this.deadlineNanos = deadlineNanos;
        this.key = new FlowKey(source.hashCode(), destination.hashCode() + part, index & 0xffff, index >>> 16);
    }

    /** A part of it that goes as a flow of its own, from another port. Parts are numbered from 0. */
    public SimFlow part(int number, long partBytes, long partStartNanos) {
        long leftNanos = deadlineNanos == 0 ? 0 : Math.max(1, deadlineNanos - (partStartNanos - startNanos));
        return new SimFlow(index, source, destination, partBytes, partStartNanos, leftNanos, number);
    }
}
