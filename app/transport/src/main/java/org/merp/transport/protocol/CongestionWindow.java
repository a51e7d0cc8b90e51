package org.merp.transport.protocol;

/** Reno's window, in packets. It governs a flow that no switch or controller schedules. */
final class CongestionWindow {
    private static final int LEAST = 2;

    private double packets;
    private double threshold = Double.POSITIVE_INFINITY;
    private double beforeCut;
    private long cutNanos = Long.MIN_VALUE;

    CongestionWindow(int initialPackets) {
        packets = initialPackets;
    }

    int packets() {
        return (int) packets;
    }

    void grow(int acknowledged, int mostPackets) {
        packets = Math.min(mostPackets, packets + (packets < threshold ? acknowledged : acknowledged / packets));
    }

    /** Halves the window, once for all the packets that were in flight together. */
    void lost(long sentNanos, long nowNanos) {
        if (sentNanos > cutNanos) {
            beforeCut = packets;
            cutNanos = nowNanos;
            threshold = Math.max(LEAST, packets / 2);
            packets = Math.min(packets, threshold);
        }
    }

    void timedOut(long sentNanos, long nowNanos) {
        lost(sentNanos, nowNanos);
        packets = 1;
    }

    /** A packet taken for lost was only late: slow start may return to the window from before the cut. */
    void forgive() {
        threshold = Math.max(threshold, beforeCut);
    }
}
