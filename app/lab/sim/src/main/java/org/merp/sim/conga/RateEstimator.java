package org.merp.sim.conga;

/** CONGA's discounting rate estimator: a register that each packet adds to, and that decays at fixed intervals. */
final class RateEstimator {
    /** Congestion is quantised to three bits. */
    private static final int LEVELS = 8;

    private static final int DECAYS_PER_TIME_CONSTANT = 8;

    private final long periodNanos;
    private final double fullBytes;
    private double bytes;
    private long nextDecayNanos;

    RateEstimator(long rateBps, long timeConstantNanos) {
        periodNanos = timeConstantNanos / DECAYS_PER_TIME_CONSTANT;
        fullBytes = rateBps / 8e9 * timeConstantNanos;
    }

    void add(int packetBytes, long nowNanos) {
        decay(nowNanos);
        bytes += packetBytes;
    }

    /** From 0 for an idle link to 7 for a full one. */
    int level(long nowNanos) {
        decay(nowNanos);
        return (int) Math.min(LEVELS - 1, LEVELS * bytes / fullBytes);
    }

    private void decay(long nowNanos) {
        for (; nextDecayNanos <= nowNanos && bytes >= 1; nextDecayNanos += periodNanos) {
            bytes -= bytes / DECAYS_PER_TIME_CONSTANT;
        }
        if (nextDecayNanos <= nowNanos) {
            nextDecayNanos = nowNanos + periodNanos;
        }
    }
}
