package org.merp.transport.congestion;

/** K, the queue above which a port marks packets as congested. Switches and senders must agree on it. */
public final class MarkThreshold {
    /** The size of the packets that K is counted in. */
    public static final int PACKET_BYTES = 1500;

    private MarkThreshold() {}

    /**
     * DCTCP's published settings, 20 packets at 1 Gbit/s and 65 at 10, with a straight line through them for faster
     * links. It is never below a seventh of the bandwidth-delay product, where DCTCP's queue would run dry.
     */
    public static int packets(long rateBps, long rttNanos) {
        double published = Math.max(20, 15 + 5 * (rateBps / 1e9));
        return (int) Math.ceil(Math.max(published, rateBps / 8e9 * rttNanos / PACKET_BYTES / 7));
    }
}
