package org.merp.sim.segment;

/** The time-out of RFC 6298: the smoothed round trip plus four deviations, doubled each time it expires. */
public final class RetransmissionTimeout {
    private static final int MAX_DOUBLINGS = 6;

    private final long floorNanos;
    private long smoothedNanos;
    private long deviationNanos;
    private int doublings;

    /** @param floorNanos the least time-out, which is also the one in force before the first sample */
    public RetransmissionTimeout(long floorNanos) {
        this.floorNanos = floorNanos;
    }

    public void sample(long roundTripNanos) {
        if (smoothedNanos == 0) {
            smoothedNanos = roundTripNanos;
            deviationNanos = roundTripNanos / 2;
        } else {
            deviationNanos += (Math.abs(smoothedNanos - roundTripNanos) - deviationNanos) / 4;
            smoothedNanos += (roundTripNanos - smoothedNanos) / 8;
        }
        doublings = 0;
    }

    /** Undoes the doublings. */
    public void reset() {
        doublings = 0;
    }

    public void backOff() {
        doublings = Math.min(MAX_DOUBLINGS, doublings + 1);
    }

    public long nanos() {
        return Math.max(floorNanos, smoothedNanos + 4 * deviationNanos) << doublings;
    }
}
