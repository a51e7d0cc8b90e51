package org.merp.sim.tcp;

import org.merp.sim.engine.Packet;

/** A SYN or a data segment, or coming back, a cumulative acknowledgement. */
final class TcpPacket extends Packet {
    static final int SYN = -1;

    /** Going forward, the segment carried; coming back, the first that the receiver lacks. */
    final int segment;

    /** The sender's timestamp, which the receiver echoes. */
    final long sentNanos;

    /** Going forward, it met a congested queue; coming back, the packet that it answers did. */
    boolean marked;

    private final TcpFlow ends;

    TcpPacket(TcpFlow ends, boolean forward, int bytes, int segment, long sentNanos) {
        super(ends.flow, forward, bytes);
        this.ends = ends;
        this.segment = segment;
        this.sentNanos = sentNanos;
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
