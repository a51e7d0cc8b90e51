package org.merp.sim.segment;

import org.merp.experiment.workload.Flow;

/** A flow cut into packets, numbered from 0. All but the last are full, and a flow of no bytes is one bare header. */
public record Segments(long sizeBytes, int headerBytes) {
    /** Ethernet is left out, as in the papers: an IP and a TCP header. */
    public static final int TCP_HEADER_BYTES = 40;

    public int count() {
        return (int) (Math.max(0, sizeBytes - 1) / payloadBytes() + 1);
    }

    public int wireBytes(int segment) {
        return (int) Math.min(payloadBytes(), sizeBytes - (long) segment * payloadBytes()) + headerBytes;
    }

    /** The wire bytes of this segment and all after it. */
    public long wireBytesFrom(int segment) {
        return Math.max(0, sizeBytes - (long) segment * payloadBytes()) + (long) (count() - segment) * headerBytes;
    }

    private int payloadBytes() {
        return Flow.PACKET_BYTES - headerBytes;
    }
}
