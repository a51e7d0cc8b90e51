package org.merp.transport.protocol;

import org.merp.core.flow.Urgency;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.SizeClass;

/** A flow's weight as it runs and waits, and its size class. */
final class FlowUrgency {
    private static final int TINY_SEGMENTS = 8;
    private static final int SHORT_ROUND_TRIPS = 2;
    private static final int MEDIUM_ROUND_TRIPS = 9;

    /** Age counts in steps, or each packet of equal flows would be the most urgent yet, and all would rank first. */
    private static final int AGE_STEPS_PER_DOUBLING = 16;

    /** An {@code esr} above this share of the sending rate caps nothing: the controller has left the order alone. */
    private static final double MOST_EXPECTED_SHARE = 0.75;

    private final long sizeBytes;
    private final long deadlineNanos;
    private final int segmentBytes;
    private final double fairness;
    private final double payloadShare;
    private double bytesPerNano;
    private double roundTripBytes;
    private double weightBytes = Double.POSITIVE_INFINITY;
    private double latencyBytes;
    private long remainingBytes;
    private long updatedNanos;

    /** Null for a flow that is all there is to send. */
    private Burst.Place place;

    /** The controller's expected rate for the flow, in payload bytes; 0 for none. */
    private double expectedBytesPerNano;

    /** @param deadlineNanos counted from the start, or 0 for none */
    FlowUrgency(long sizeBytes, long deadlineNanos, TransportSettings settings) {
        this.sizeBytes = sizeBytes;
        this.deadlineNanos = deadlineNanos;
        segmentBytes = settings.segmentBytes();
        fairness = settings.fairness();
        payloadShare = (double) settings.segmentBytes() / settings.packetBytes();
        bytesPerNano = settings.lineRateBps() / 8e9 * payloadShare;
        roundTripBytes = settings.fabricRttNanos() * bytesPerNano;
        setPathShare(1);
        update(sizeBytes, 0);
    }

    /** Before the flow's first packet. */
    void setPlace(Burst.Place inBurst) {
        place = inBurst;
        weightBytes = weightBytes(sizeBytes, 0);
    }

    /** Takes what has been learnt of the path. A flow that has aged by too high a rate gives that back. */
    void retune(long rateBps, long rttNanos) {
        double before = bytesPerNano;
        bytesPerNano = rateBps / 8e9 * payloadShare;
        roundTripBytes = rttNanos * bytesPerNano;
        setPathShare(1);
        if (bytesPerNano != before) {
            weightBytes = weightBytes(remainingBytes, updatedNanos);
        }
    }

    /** Takes the {@code esr} of a packet that has crossed the switches, or of its answer. */
    void expect(Header crossed, long sendingRateBps) {
        double esrBps = crossed.esrKbps * 1000.0;
        double expected = esrBps > MOST_EXPECTED_SHARE * sendingRateBps ? 0 : esrBps / 8e9 * payloadShare;
        if (expected != expectedBytesPerNano && deadlineNanos == 0) {
            expectedBytesPerNano = expected;
            weightBytes = weightBytes(remainingBytes, updatedNanos);
        }
    }

    /** The flow's path has this share of the longest one's links, so it would be over that much sooner alone. */
    void setPathShare(double share) {
        latencyBytes = share * roundTripBytes / 2;
    }

    /** The weight rises only on news from the network, since a flow would lose to its own holder. */
    void update(long remaining, long ageNanos) {
        remainingBytes = remaining;
        updatedNanos = ageNanos;
        weightBytes = Math.min(weightBytes, weightBytes(remaining, ageNanos));
    }

    double weightBytes() {
        return weightBytes;
    }

    /** The time that the host's link needs for the flow's weight. */
    long weightNanos() {
        return (long) (weightBytes / bytesPerNano);
    }

    /** The time to its virtual deadline; 0 if it has none or is overdue. */
    long slackNanos(long ageNanos) {
        return expectedBytesPerNano == 0 ? 0 : Math.max(0, (long) (sizeBytes / expectedBytesPerNano) - ageNanos);
    }

    /** Whether the flow would be over before any controller could act on it. */
    boolean isShort() {
        return remainingBytes <= SHORT_ROUND_TRIPS * roundTripBytes;
    }

    SizeClass sizeClass() {
        long leftBytes = believedBytes(remainingBytes);
        boolean isShort = leftBytes <= SHORT_ROUND_TRIPS * roundTripBytes;
        if (leftBytes <= segmentBytes || (isShort && leftBytes <= (long) TINY_SEGMENTS * segmentBytes)) {
            return SizeClass.TINY;
        }
        if (isShort) {
            return SizeClass.SHORT;
        }
        boolean medium = leftBytes <= MEDIUM_ROUND_TRIPS * roundTripBytes || weightBytes <= roundTripBytes;
        return medium ? SizeClass.MEDIUM : SizeClass.LONG;
    }

    /** What the flow would weigh with so much left at this age. */
    double weightBytes(long remainingBytes, long exactAgeNanos) {
        long ageNanos =
                exactAgeNanos - exactAgeNanos % Math.max(1, Long.highestOneBit(exactAgeNanos) / AGE_STEPS_PER_DOUBLING);
        double ownBytes = ownWeightBytes(remainingBytes, ageNanos);
        if (place == null || deadlineNanos > 0) {
            return ownBytes;
        }
        // Never below the flow's own, which is all that a controller can check.
        double laterBytes = remainingBytes + place.afterBytes + latencyBytes;
        double ratio = ((place.earlierNanos + ageNanos) * bytesPerNano + laterBytes)
                / (place.beforeBytes + sizeBytes + place.afterBytes + latencyBytes);
        return Math.max(ownBytes, Urgency.weightBytes((double) believedBytes(remainingBytes), ratio, fairness));
    }

    /** A burst that has sent much probably has as much left. */
    private long believedBytes(long remainingBytes) {
        return place == null ? remainingBytes : Math.max(place.beforeBytes, remainingBytes + place.afterBytes);
    }

    private double ownWeightBytes(long remainingBytes, long ageNanos) {
        double neededBytes = remainingBytes + roundTripBytes;
        if (deadlineNanos > 0) {
            double leeway = (deadlineNanos - ageNanos) * bytesPerNano / neededBytes;
            return Urgency.deadlineWeightBytes((double) remainingBytes, leeway);
        }
        double ratio = (ageNanos * bytesPerNano + remainingBytes + latencyBytes) / (sizeBytes + latencyBytes);
        if (expectedBytesPerNano > 0) {
            return Urgency.scheduledWeightBytes(
                    (double) remainingBytes, ageNanos * expectedBytesPerNano / Math.max(1, sizeBytes), ratio);
        }
        return Urgency.weightBytes((double) remainingBytes, ratio, fairness);
    }
}
