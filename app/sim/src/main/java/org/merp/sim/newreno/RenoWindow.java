package org.merp.sim.newreno;

/**
 * Reno's congestion window (RFC 5681), in packets. It is only the control law: {@link TcpFlow} finds and repairs
 * losses, so a TCP that reacts differently to congestion replaces this class alone.
 */
final class RenoWindow {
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

    /** How far past the first unacknowledged packet the sender may go, given an allowance for duplicate acks. */
    int packets(int inflation) {
        return Math.min(limit, Math.max(1, (int) window + inflation));
    }

    /** New data was acknowledged, outside recovery. */
    void acknowledged() {
        window = Math.min(limit, window + (window < threshold ? 1 : 1 / window));
    }

    void lost() {
        threshold = Math.max(LEAST_THRESHOLD, Math.floor(window / 2));
        window = threshold;
    }

    void timedOut() {
        lost();
        window = 1;
    }
}
