package org.merp.sim.d2tcp;

import org.merp.transport.congestion.DctcpWindow;

/** DCTCP's window with the penalty α^d, where d is the time that the flow needs over the time that it has. */
final class D2tcpWindow extends DctcpWindow {
    private static final double LEAST_IMMINENCE = 0.5;
    private static final double GREATEST_IMMINENCE = 2;

    /** The mean of a sawtooth between half the window and all of it. */
    private static final double MEAN_WINDOW_SHARE = 0.75;

    private final long deadlineNanos;
    private int remainingPackets;

    D2tcpWindow(int limitPackets, int packets, long deadlineNanos) {
        super(limitPackets);
        this.deadlineNanos = deadlineNanos;
        remainingPackets = packets;
    }

    @Override
    public void answered(int covered, boolean marked, long sentNanos, long nowNanos) {
        remainingPackets -= covered;
        super.answered(covered, marked, sentNanos, nowNanos);
    }

    @Override
    protected double penalty(double congestion, long rttNanos, long nowNanos) {
        double neededNanos = remainingPackets / (MEAN_WINDOW_SHARE * packets()) * rttNanos;
        double imminence = neededNanos / Math.max(1, deadlineNanos - nowNanos);
        return StrictMath.pow(congestion, Math.max(LEAST_IMMINENCE, Math.min(GREATEST_IMMINENCE, imminence)));
    }
}
