package org.merp.transport.protocol;

/** Round-trip estimates, and the retransmission time-out of RFC 6298. */
final class RoundTrip {
    private static final long MAX_RTO_NANOS = 1_000_000_000;
    private static final int MAX_DOUBLINGS = 30;

    private final TransportSettings settings;
    private long smoothedNanos;
    private long deviationNanos;
    private long leastNanos = Long.MAX_VALUE;
    private long leastDataNanos = Long.MAX_VALUE;
    private int doublings;

    RoundTrip(TransportSettings settings) {
        this.settings = settings;
        smoothedNanos = settings.fabricRttNanos();
        deviationNanos = smoothedNanos / 2;
    }

    /** @param fullPacket whether it was a full data packet's, which takes longer at each hop than a bare header */
    void sample(long nanos, boolean fullPacket) {
        if (leastNanos == Long.MAX_VALUE) {
            smoothedNanos = Math.max(smoothedNanos, nanos);
            deviationNanos = smoothedNanos / 2;
        } else if (fullPacket) {
            deviationNanos += (Math.abs(smoothedNanos - nanos) - deviationNanos) / 4;
            smoothedNanos += (nanos - smoothedNanos) / 8;
        }
        leastNanos = Math.min(leastNanos, nanos);
        if (fullPacket) {
            leastDataNanos = Math.min(leastDataNanos, nanos);
        }
    }

    /** The round trip on the empty path. The fabric's stands in until samples show it to be too long or too short. */
    long baseNanos() {
        long base = Math.min(settings.fabricRttNanos(), leastDataNanos);
        return leastNanos == Long.MAX_VALUE ? base : Math.max(base, leastNanos);
    }

    long smoothedNanos() {
        return smoothedNanos;
    }

    long rtoNanos() {
        long rto = Math.max(settings.minRtoNanos(), smoothedNanos + 4 * deviationNanos);
        return Math.max(rto, Math.min(MAX_RTO_NANOS, Math.min(rto, MAX_RTO_NANOS) << doublings));
    }

    void backOff() {
        doublings = Math.min(MAX_DOUBLINGS, doublings + 1);
    }

    void resetBackOff() {
        doublings = 0;
    }
}
