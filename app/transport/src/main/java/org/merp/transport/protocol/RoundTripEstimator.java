package org.merp.transport.protocol;

import java.util.Arrays;

/** Round-trip estimates, and the retransmission time-out of RFC 6298. */
final class RoundTripEstimator {
    private static final long MAX_RTO_NANOS = 1_000_000_000;
    private static final int MAX_DOUBLINGS = 30;
    private static final long UNTIMED = Long.MIN_VALUE;
    private static final int RECENT_PROBES = 8;
    private static final int PAUSE_ROUND_TRIPS = 2;
    private static final int MOST_GROWTH = 8;

    private final TransportSettings settings;
    private final long[] recentNanos = new long[RECENT_PROBES];
    private long fabricNanos;
    private long smoothedNanos;
    private long deviationNanos;
    private long leastNanos = Long.MAX_VALUE;
    private long leastDataNanos = Long.MAX_VALUE;
    private long probedNanos = UNTIMED;
    private long silenceNanos;
    private long steadyNanos;
    private long grownNanos;
    private int probes;
    private int doublings;

    RoundTripEstimator(TransportSettings settings) {
        this.settings = settings;
        fabricNanos = settings.fabricRttNanos();
        smoothedNanos = fabricNanos;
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

    /** Takes the fabric's round trip as it has been learnt. If that has grown, data will take at least as long. */
    void retune(long rttNanos) {
        if (rttNanos > fabricNanos) {
            smoothedNanos = Math.max(smoothedNanos, rttNanos);
            deviationNanos = Math.max(deviationNanos, rttNanos / 2);
        }
        fabricNanos = rttNanos;
    }

    /** The round trip on the empty path. The fabric's stands in until samples show it to be too long or too short. */
    long baseNanos() {
        long base = Math.min(fabricNanos, leastDataNanos);
        return leastNanos == Long.MAX_VALUE ? base : Math.max(base, leastNanos);
    }

    /**
     * A DET that passes all queued data has left. One at a time is timed, so an answer given unasked is not.
     *
     * @param awaitedNanos since when the flow has waited for an answer that nothing should have held up
     */
    void probed(long awaitedNanos, long nowNanos) {
        if (probedNanos == UNTIMED || nowNanos - probedNanos > rtoNanos()) {
            probedNanos = nowNanos;
            silenceNanos = nowNanos - awaitedNanos;
        }
    }

    /** Takes a DET's answer. Its delay is the path's own, and none that a larger window would add to. */
    void probeAnswered(long sentNanos, long nowNanos) {
        if (sentNanos != probedNanos) {
            return;
        }
        probedNanos = UNTIMED;
        long delayNanos = nowNanos - sentNanos;
        // A DET that left in the middle of a pause shows only the rest of it.
        delayNanos += isPause(delayNanos) ? silenceNanos : 0;
        recentNanos[probes] = Math.min(delayNanos, MOST_GROWTH * longestNanos());
        probes = (probes + 1) % recentNanos.length;
        long least = Long.MAX_VALUE;
        long most = 0;
        for (long nanos : recentNanos) {
            least = Math.min(least, nanos);
            most = Math.max(most, nanos);
        }
        // A DET meets one pause. Data meets two: what piles up in one is answered during the next.
        steadyNanos = least + settings.jitterNanos();
        grownNanos = Math.max(steadyNanos, isPause(most) ? 2 * most : 0);
    }

    /** A wait behind a few packets is no reason to queue more, but a pause of whole round trips is. */
    private boolean isPause(long delayNanos) {
        return delayNanos > PAUSE_ROUND_TRIPS * (baseNanos() + settings.jitterNanos());
    }

    /** Data was lost, so the delay may have been that of a queue which the flow filled itself. */
    void forgetGrowth() {
        Arrays.fill(recentNanos, 0);
        steadyNanos = 0;
        grownNanos = 0;
    }

    /** The round trip that a window must cover: the empty path's, or a longer one that the path has shown of late. */
    long longestNanos() {
        return Math.max(baseNanos() + settings.jitterNanos(), grownNanos);
    }

    /** The same without the allowance for pauses. */
    long steadyNanos() {
        return Math.max(baseNanos() + settings.jitterNanos(), steadyNanos);
    }

    long smoothedNanos() {
        return smoothedNanos;
    }

    long rtoNanos() {
        long rto = Math.max(settings.minRtoNanos(), Math.max(2 * grownNanos, smoothedNanos + 4 * deviationNanos));
        return Math.max(rto, Math.min(MAX_RTO_NANOS, Math.min(rto, MAX_RTO_NANOS) << doublings));
    }

    void backOff() {
        doublings = Math.min(MAX_DOUBLINGS, doublings + 1);
    }

    void resetBackOff() {
        doublings = 0;
    }
}
