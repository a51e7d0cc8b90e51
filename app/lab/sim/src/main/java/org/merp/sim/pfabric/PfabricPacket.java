package org.merp.sim.pfabric;

import org.merp.sim.engine.Packet;

/** Data, a probe, or the acknowledgement of either. */
final class PfabricPacket extends Packet {
    /** The segment of a probe and of its answer. */
    static final int PROBE = -1;

    final int segment;

    /** How many packets its sender had sent before it. An acknowledgement echoes it. */
    final long serial;

    /** Going forward, the flow's priority: its bytes not yet acknowledged. */
    long remainingBytes;

    /** Coming back, the first segment that the receiver lacks. */
    int firstMissing;

    private final PfabricFlow ends;

    PfabricPacket(PfabricFlow ends, boolean forward, int bytes, int segment, long serial) {
        super(ends.flow, forward, bytes);
        this.ends = ends;
        this.segment = segment;
        this.serial = serial;
    }

    boolean isProbe() {
        return segment == PROBE;
    }

    @Override
    protected void deliver() {
        if (forward) {
            ends.receive(this);
        } else {
            ends.acknowledge(this);
        }
    }
}
