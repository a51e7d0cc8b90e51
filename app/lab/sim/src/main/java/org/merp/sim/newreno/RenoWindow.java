package org.merp.sim.newreno;

import org.merp.transport.congestion.WindowLaw;

/** Reno's congestion window (RFC 5681). */
final class RenoWindow implements WindowLaw {
    /** RFC 6928. */
    private static final int INITIAL_PACKETS = 10;

    private static final int LEAST_THRESHOLD = 2;

    private final int limit;
    private double window = INITIAL_PACKETS;
    private double threshold;

    /** @param limit the receiver's window */
    RenoWindow(int limit) {
        this.limit = limit;
        threshold = limit;
    }

    @Override
    public int packets() {
        return (int) window;
    }

    @Override
    public void advanced() {
        window = Math.min(limit, window + (window < threshold ? 1 : 1 / window));
    }

    @Override
    public void lost() {
        threshold = Math.max(LEAST_THRESHOLD, Math.floor(window / 2));
        window = threshold;
    }

    @Override
    public void timedOut() {
        lost();
        window = 1;
    }
}
