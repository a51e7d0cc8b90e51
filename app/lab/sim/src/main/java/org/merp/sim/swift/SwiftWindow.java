package org.merp.sim.swift;

/**
 * Swift's window, in packets. It grows while the delay is under a target, and shrinks in proportion to the excess. The
 * target is longer for a smaller window. Its parts are those of SIRD's evaluation, in round trips of the empty fabric.
 */
final class SwiftWindow {
    private static final double BASE_ROUND_TRIPS = 2;
    private static final double HOP_ROUND_TRIPS = 1 / 7.5;
    private static final double SCALING_ROUND_TRIPS = 10;
    private static final double SCALED_FROM_PACKETS = 0.1;
    private static final double SCALED_TO_PACKETS = 100;
    private static final double INCREASE_PACKETS = 1;
    private static final double DECREASE_GAIN = 0.8;
    private static final double MOST_DECREASE = 0.5;
    private static final double LEAST_PACKETS = 0.001;
    private static final int TIMEOUTS_TO_RESET = 5;

    private final long fabricRttNanos;
    private final double mostPackets;
    private double packets;
    private long decreasedNanos = Long.MIN_VALUE / 2;
    private long rttNanos;
    private int timeouts;

    /** @param pathPackets what fills the empty path, which it starts with */
    SwiftWindow(int pathPackets, long fabricRttNanos) {
        this.fabricRttNanos = fabricRttNanos;
        packets = pathPackets;
        mostPackets = pathPackets * (BASE_ROUND_TRIPS + SCALING_ROUND_TRIPS);
        rttNanos = fabricRttNanos;
    }

    static long longestTargetNanos(long fabricRttNanos) {
        return Math.round((BASE_ROUND_TRIPS + SCALING_ROUND_TRIPS + 1) * fabricRttNanos);
    }

    double packets() {
        return packets;
    }

    /** Below one packet, the window sets the time from each to the next. */
    long gapNanos() {
        return packets < 1 ? Math.round(rttNanos / packets) : 0;
    }

    void acknowledged(long delayNanos, int switches, long nowNanos) {
        rttNanos = delayNanos;
        timeouts = 0;
        double scale = (1 / Math.sqrt(packets) - 1 / Math.sqrt(SCALED_TO_PACKETS))
                / (1 / Math.sqrt(SCALED_FROM_PACKETS) - 1 / Math.sqrt(SCALED_TO_PACKETS));
        double targetNanos = fabricRttNanos
                * (BASE_ROUND_TRIPS
                        + switches * HOP_ROUND_TRIPS
                        + SCALING_ROUND_TRIPS * Math.max(0, Math.min(1, scale)));
        if (delayNanos < targetNanos) {
            packets = Math.min(mostPackets, packets + INCREASE_PACKETS / Math.max(1, packets));
        } else {
            decrease(Math.min(MOST_DECREASE, DECREASE_GAIN * (delayNanos - targetNanos) / delayNanos), nowNanos);
        }
    }

    void lost(long nowNanos) {
        timeouts = 0;
        decrease(MOST_DECREASE, nowNanos);
    }

    void timedOut(long nowNanos) {
        decrease(MOST_DECREASE, nowNanos);
        packets = ++timeouts >= TIMEOUTS_TO_RESET ? LEAST_PACKETS : packets;
    }

    /** At most once in a round trip. */
    private void decrease(double share, long nowNanos) {
        if (nowNanos - decreasedNanos >= rttNanos) {
            decreasedNanos = nowNanos;
            packets = Math.max(LEAST_PACKETS, packets * (1 - share));
        }
    }
}
