package org.merp.dataplane.model;

import org.merp.transport.pipeline.PortProfile;

/** The markable data that would be waiting at a port, for a switch that cannot see its real queue. */
final class VirtualQueue {
    /** The backlog and its drain are in 65536ths of a byte. */

    /** A real queue would drop the excess, so no more than this many times the marking depth is remembered. */
    private static final int MAX_DEPTHS = 4;

    private long backlog;
    private int seenTicks;

    /** Adds a packet, and returns whether more than the marking depth was ahead of it. */
    boolean joinsCongested(int packetBytes, int nowTicks, PortProfile profile) {
        long ahead = Math.max(0, backlog - Integer.toUnsignedLong(nowTicks - seenTicks) * profile.markDrain());
        long depth = profile.markDepthBytes() << PortProfile.DRAIN_FRACTION_BITS;
        backlog = Math.min(MAX_DEPTHS * depth, ahead + ((long) packetBytes << PortProfile.DRAIN_FRACTION_BITS));
        seenTicks = nowTicks;
        return ahead > depth;
    }
}
