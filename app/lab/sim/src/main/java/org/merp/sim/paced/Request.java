package org.merp.sim.paced;

import org.merp.sim.engine.Packet;
import org.merp.sim.engine.Port;

/**
 * A packet from a sender, with PDQ's scheduling header: data, or a bare header as SYN, probe or TERM. Each link on the
 * way may lower the rate, and the receiver echoes the result.
 */
public final class Request extends Packet {
    /** The segment of a bare header. */
    static final int NO_DATA = -1;

    /** The rate that the flow may send at, which leaves the sender as its line rate. */
    public double rateBps;

    /** The link that has paused the flow, or null. */
    public Port pausedBy;

    /** The round trips after which a flow with nothing else to send probes again. */
    public double probeRtts = 1;

    final int segment;

    /** How many packets its sender had sent before it. */
    final long serial;

    final long leastRttNanos;
    final long sentNanos;
    final PacedFlow ends;
    private final long remainingBytes;
    private final long rttNanos;

    Request(PacedFlow ends, int bytes, int segment, long serial, long sentNanos) {
        super(ends.flow, true, bytes);
        this.ends = ends;
        this.segment = segment;
        this.serial = serial;
        this.sentNanos = sentNanos;
        remainingBytes = ends.bytesToSend();
        leastRttNanos = ends.leastRttNanos();
        rttNanos = ends.rttNanos();
    }

    /** The wire bytes that the flow has to send after this packet. */
    public long remainingBytes() {
        return remainingBytes;
    }

    /** The sender's estimate, for a full packet. */
    public long rttNanos() {
        return rttNanos;
    }

    /** Whether the flow wants no more of the link: this is its last data, or it has been given up. */
    public boolean isTerm() {
        return remainingBytes == 0;
    }

    @Override
    protected void atSwitch(Port port) {
        ends.scheme.link(port).receive(this);
    }

    @Override
    protected void deliver() {
        ends.receiver.receive(this);
    }
}
