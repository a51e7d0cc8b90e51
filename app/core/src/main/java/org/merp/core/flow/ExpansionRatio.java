package org.merp.core.flow;

import org.merp.core.network.Link;
import org.merp.core.network.Path;

/** The metric: a flow's completion time divided by the time it would need alone on the network. */
public final class ExpansionRatio {
    private ExpansionRatio() {}

    /**
     * The denominator: the time from a flow's start until its last byte arrives, when its packets cross the empty
     * store-and-forward path at line rate with no handshake. A flow of no bytes is one bare header.
     *
     * @param sizeBytes payload
     * @param packetBytes the size of a full packet, headers included
     */
    public static double aloneNanos(Path path, long sizeBytes, int packetBytes, int headerBytes) {
        int segmentBytes = packetBytes - headerBytes;
        long fullPackets = Math.max(0, sizeBytes - 1) / segmentBytes;
        double lastBytes = (double) (sizeBytes - fullPackets * segmentBytes + headerBytes);
        double firstArrives = 0;
        double slowest = 0;
        double lastArrives = 0;
        for (Link link : path.links()) {
            double full = link.transmitNanos(packetBytes);
            slowest = Math.max(slowest, full);
            double linkFree = fullPackets == 0 ? 0 : firstArrives + full + (fullPackets - 1) * slowest;
            lastArrives = Math.max(lastArrives, linkFree) + link.transmitNanos(lastBytes) + link.delayNanos();
            firstArrives += full + link.delayNanos();
        }
        return lastArrives;
    }

    /** The bytes that a flow puts on each link: its payload and one header for each packet. */
    public static long wireBytes(long sizeBytes, int packetBytes, int headerBytes) {
        return sizeBytes + (Math.max(0, sizeBytes - 1) / (packetBytes - headerBytes) + 1) * headerBytes;
    }
}
