package org.merp.transport.congestion;

/** DCTCP's window (RFC 8257): Reno's, but a mark cuts it in proportion to the share of packets that are marked. */
public class DctcpWindow implements WindowLaw {
    /** RFC 6928. */
    private static final int INITIAL_PACKETS = 10;

    private static final int LEAST_PACKETS = 2;
    private static final double GAIN = 1.0 / 16;

    private final MarkedShare rounds = new MarkedShare();
    private final int limitPackets;
    private double window = INITIAL_PACKETS;
    private double threshold;
    private double alpha = 1;
    private long cutNanos = Long.MIN_VALUE;

    /** Whether the last answer was to a packet from before the last cut. */
    private boolean reducing;

    public DctcpWindow(int limitPackets) {
        this.limitPackets = limitPackets;
        threshold = limitPackets;
    }

    @Override
    public final int packets() {
        return (int) window;
    }

    @Override
    public void answered(int covered, boolean marked, long sentNanos, long nowNanos) {
        if (rounds.endWith(marked, sentNanos, nowNanos)) {
            alpha += GAIN * (rounds.markedShare() - alpha);
        }
        if (marked && sentNanos >= cutNanos) {
            cutNanos = nowNanos;
            cut(penalty(alpha, nowNanos - sentNanos, nowNanos));
        }
        reducing = sentNanos < cutNanos;
    }

    @Override
    public final void advanced() {
        if (!reducing) {
            window = Math.min(limitPackets, window + (window < threshold ? 1 : 1 / window));
        }
    }

    @Override
    public final void lost() {
        cut(1);
    }

    @Override
    public final void timedOut() {
        lost();
        window = 1;
    }

    /** How hard a mark cuts the window, from 0 (not at all) to 1 (by half), given the smoothed share of marks. */
    protected double penalty(double congestion, long rttNanos, long nowNanos) {
        return congestion;
    }

    private void cut(double penalty) {
        threshold = Math.max(LEAST_PACKETS, window * (1 - penalty / 2));
        window = Math.min(window, threshold);
    }
}
