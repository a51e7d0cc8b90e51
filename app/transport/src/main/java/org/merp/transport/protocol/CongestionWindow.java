package org.merp.transport.protocol;

import org.merp.transport.wire.Header;

/** Reno's window, in packets, and never more than fills the path. */
final class CongestionWindow implements UnscheduledWindow {
    private static final int LEAST = 2;

    private double packets;
    private double threshold = Double.POSITIVE_INFINITY;
    private double beforeCut;
    private long cutNanos = Long.MIN_VALUE;

    CongestionWindow(int initialPackets) {
        packets = initialPackets;
    }

    @Override
    public int packets(int fullPackets) {
        return Math.min(fullPackets, (int) packets);
    }

    @Override
    public void answered(Header answer, int covered, int fullPackets, long sentNanos, long nowNanos) {
        if (covered > 0) {
            packets = Math.min(fullPackets, packets + (packets < threshold ? covered : covered / packets));
        }
    }

    /** Halves the window, once for all the packets that were in flight together. */
    @Override
    public void lost(long sentNanos, long nowNanos) {
        if (sentNanos > cutNanos) {
            beforeCut = packets;
            cutNanos = nowNanos;
            threshold = Math.max(LEAST, packets / 2);
            packets = Math.min(packets, threshold);
        }
    }

    @Override
    public void timedOut(long sentNanos, long nowNanos) {
        lost(sentNanos, nowNanos);
        packets = 1;
    }

    /** Slow start may return to the window from before the cut. */
    @Override
    public void forgive() {
        threshold = Math.max(threshold, beforeCut);
    }
}
