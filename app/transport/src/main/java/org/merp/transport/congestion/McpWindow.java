package org.merp.transport.congestion;

/**
 * MCP's window: the least that meets a flow's deadline. Once a round trip τ, with rates in packets a round trip,
 *
 * <pre>
 * Z ← max(0, Z + γ − x)        W ← W + Zγ ÷ W² − (Q × W ÷ 2Cτ + λ)
 * </pre>
 *
 * <p>where γ is the rate that the deadline needs, x the rate achieved, and Q = K + FW the queue that marks show. The
 * paper subtracts all of Q, marks or not, which would shut any window under K at every step. Here Q is 0 in a round
 * without marks, and a flow takes back half of its own share of it.
 */
public final class McpWindow implements WindowLaw {
    private final MarkedShare rounds = new MarkedShare();
    private final long deadlineNanos;
    private final double packetsPerNano;
    private final int markPackets;
    private final long emptyRttNanos;

    /** The link's capacity in Z's unit: what the path holds before it marks. */
    private final double pathPackets;

    private int remainingPackets;
    private double window;
    private boolean measured;

    /** Z. */
    private double deficit;

    // As the last round ended.
    private long roundNanos;
    private int roundRemainingPackets;
    private double roundMarkedPackets;

    /**
     * Makes the window of a flow that starts now.
     *
     * @param deadlineNanos on the scale of {@code nowNanos}
     * @param packetsPerNano C, the rate of the host's link
     * @param markPackets K
     * @param rttNanos the round trip of the empty fabric
     */
    public McpWindow(
            int packets, long deadlineNanos, double packetsPerNano, int markPackets, long rttNanos, long nowNanos) {
        this.deadlineNanos = deadlineNanos;
        this.packetsPerNano = packetsPerNano;
        this.markPackets = markPackets;
        emptyRttNanos = rttNanos;
        pathPackets = packetsPerNano * rttNanos + markPackets;
        remainingPackets = packets;
        opened(rttNanos, nowNanos);
    }

    @Override
    public int packets() {
        return (int) Math.ceil(window);
    }

    @Override
    public void opened(long rttNanos, long nowNanos) {
        roundNanos = nowNanos;
        roundRemainingPackets = remainingPackets;
        resize(needed(rttNanos, nowNanos), rttNanos);
    }

    @Override
    public void answered(int covered, boolean marked, long sentNanos, long nowNanos) {
        remainingPackets -= covered;
        if (!rounds.endWith(marked, sentNanos, nowNanos)) {
            return;
        }
        long rttNanos = Math.max(1, nowNanos - sentNanos);
        if (measured) {
            update(rttNanos, nowNanos);
        } else {
            // The first answer shows only the round trip. The rate achieved is known from the round after it.
            measured = true;
            opened(rttNanos, nowNanos);
        }
    }

    @Override
    public void lost() {
        window = Math.max(1, window / 2);
    }

    @Override
    public void timedOut() {
        window = 1;
    }

    /** By the paper's rule, that Z exceeds the link's capacity, or because the unsent packets no longer fit. */
    @Override
    public boolean isHopeless(long nowNanos) {
        int unsent = remainingPackets - packets();
        return unsent > 0 && (deficit > pathPackets || unsent > packetsPerNano * (deadlineNanos - nowNanos));
    }

    private void update(long rttNanos, long nowNanos) {
        double needed = needed(rttNanos, nowNanos);
        double achieved =
                (double) (roundRemainingPackets - remainingPackets) * rttNanos / Math.max(1, nowNanos - roundNanos);
        double capacity = packetsPerNano * rttNanos;
        // Z sums rates, so a round that a long queue or a stalled host drew out weighs no more than a full path's.
        deficit = Math.max(0, deficit + Math.min(1, pathPackets / capacity) * (needed - achieved));
        double source = deficit * needed / (window * window);

        double markedPackets = rounds.markedShare() * window;
        double queue = markedPackets > 0 ? markPackets + markedPackets : 0;
        double spare = Math.max(1, capacity - (markedPackets - roundMarkedPackets));
        resize(window + source - (queue * window / (2 * capacity) + 1 / (spare * spare)), rttNanos);

        roundNanos = nowNanos;
        roundRemainingPackets = remainingPackets;
        roundMarkedPackets = markedPackets;
    }

    /** γ. It aims early by a round trip and a queue of K, or any delay to the last packet would be a miss. */
    private double needed(long rttNanos, long nowNanos) {
        long marginNanos = Math.max(rttNanos, emptyRttNanos) + Math.round(markPackets / packetsPerNano);
        return (double) remainingPackets * rttNanos / Math.max(rttNanos, deadlineNanos - nowNanos - marginNanos);
    }

    private void resize(double packets, long rttNanos) {
        window = Math.max(1, Math.min(packets, packetsPerNano * rttNanos));
    }
}
