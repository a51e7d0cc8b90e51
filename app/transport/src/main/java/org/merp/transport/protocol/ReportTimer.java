package org.merp.transport.protocol;

import org.merp.transport.wire.Header;

/**
 * When a flow sends its periodic DET, which tells the controller of its progress and keeps its two ends in touch. They
 * grow rarer with age, and take only a small share of a slow link or of a crowded one.
 */
final class ReportTimer {
    private static final long LEAST_GAP_NANOS = 5_000_000;
    private static final long MOST_RUNNING_GAP_NANOS = 250_000_000;
    private static final long MOST_WAITING_GAP_NANOS = 500_000_000;

    /** A controller forgets a flow that reports more rarely, so it would only be told of the same flow anew. */
    private static final long MOST_REPORTED_GAP_NANOS = 1_500_000_000;

    /** The DETs also time the path. At a fixed gap they could keep step with a switch's pauses, and miss them all. */
    private static final double SPREAD = 0.25;

    private static final double GOLDEN_RATIO = 1.618034;

    private static final int SENDING_RATE_DIVISOR = 100;
    private static final int POSTPONED_RATE_DIVISOR = 10;
    private static final int LEAST_PER_TIMEOUT = 3;

    private final TransportSettings settings;
    private final InFlightData flight;
    private final long startNanos;
    private long sentNanos;
    private double phase;

    /** What the receiver lets the flow spend on asking while its window is shut. */
    private long shutBps;

    ReportTimer(TransportSettings settings, InFlightData flight, long startNanos) {
        this.settings = settings;
        this.flight = flight;
        this.startNanos = startNanos;
        sentNanos = startNanos;
    }

    void hear(Header answer) {
        shutBps = answer.window == 0 ? answer.asrKbps * 1000 : shutBps;
    }

    /** A receiver that has not answered the last one is asked again soon, or a few losses would end the flow. */
    long nextNanos(long heardNanos) {
        long retryNanos = Math.max(MOST_RUNNING_GAP_NANOS, flight.roundTrip.rtoNanos());
        return sentNanos + (sentNanos > heardNanos ? Math.min(gapNanos(), retryNanos) : gapNanos());
    }

    /** Notes that one leaves, and returns whether the controller should see it. */
    boolean send(long nowNanos) {
        sentNanos = nowNanos;
        phase = (phase + GOLDEN_RATIO) % 1;
        return !flight.segments.isShut() || gapNanos() <= MOST_REPORTED_GAP_NANOS;
    }

    long gapNanos() {
        FlowGrant grant = flight.grant;
        long rateBps = grant.sendingRateBps() / SENDING_RATE_DIVISOR;
        long mostNanos = MOST_WAITING_GAP_NANOS;
        if (flight.segments.isShut()) {
            rateBps = Math.min(rateBps, shutBps);
        } else {
            mostNanos = grant.isRunning() ? (long) (MOST_RUNNING_GAP_NANOS * (1 - SPREAD * phase)) : mostNanos;
            rateBps = grant.isScheduled() && !grant.hasFastPath() ? advisedBps(rateBps) : rateBps;
        }
        long byAgeNanos = Math.min(mostNanos, (sentNanos - startNanos) / 2);
        long byRateNanos = settings.headerBytes() * 8_000_000_000L / Math.max(1, rateBps);
        long gapNanos = Math.min(settings.peerTimeoutNanos() / LEAST_PER_TIMEOUT, Math.max(byAgeNanos, byRateNanos));
        return Math.max(LEAST_GAP_NANOS, gapNanos);
    }

    /** A controller that advises answers each report with a second packet, and calls a postponed flow unasked. */
    private long advisedBps(long rateBps) {
        long leastBps = settings.headerBytes() * 8_000_000_000L / MOST_REPORTED_GAP_NANOS + 1;
        return Math.max(leastBps, rateBps / (flight.grant.isRunning() ? 2 : POSTPONED_RATE_DIVISOR));
    }
}
