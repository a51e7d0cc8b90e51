package org.merp.transport.protocol;

import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.SizeClass;

/**
 * When a stalled flow sends a DET, and of which kind. A running one does so to keep its links while its queued packets
 * drain. A postponed one asks whether its turn has come, on its own path or under another label, less often the longer
 * it has waited and the further off its turn is.
 */
final class ProbeTimer {
    private static final int MAX_PROBES_PER_AGE = 16;
    private static final int PROBES_PER_SLACK = 4;

    private static final long MOST_GAP_NANOS = 2_000_000_000;

    /** Of so many probes of a postponed flow, one is a sweeper and one scouts another path. */
    private static final int CYCLE = 4;

    /** The share of its size that a flow may spend on scouting before it backs off. */
    private static final double SCOUT_SHARE = 0.003;

    private final TransportSettings settings;
    private final RoundTripEstimator roundTrip;
    private final FlowGrant grant;
    private final Scoreboard segments;
    private final FlowUrgency urgency;
    private final long startNanos;
    private long hurriedScouts;
    private int label;
    private int scoutedLabel;
    private int probes;

    ProbeTimer(int transferId, long sizeBytes, TransportSettings settings, InFlightData flight, FlowUrgency urgency) {
        this.settings = settings;
        this.urgency = urgency;
        roundTrip = flight.roundTrip;
        grant = flight.grant;
        segments = flight.segments;
        startNanos = grant.sinceNanos();
        // A short flow would be over before it had moved.
        hurriedScouts = urgency.isShort() ? 0 : (long) (SCOUT_SHARE * sizeBytes / settings.headerBytes());
        label = Urgency.labelOf(transferId);
        scoutedLabel = label;
    }

    /** What picks the flow's path among equal ones. */
    int label() {
        return label;
    }

    /** Returns whether an answer speaks of the flow's own path. One that found another path open makes that its own. */
    boolean follows(Header answer) {
        int answered = Urgency.labelOf(answer.urgency);
        if (answered == label || !answer.answersProbe() || answer.hops == 0 || answer.has(Header.CLAIM)) {
            return true;
        }
        if (grant.isRunning() || answer.asrKbps <= answer.thetaKbps || answer.sizeClass() != SizeClass.TINY) {
            return false;
        }
        label = answered;
        sweepSoon();
        return true;
    }

    /** For a flow whose packets in flight may well be lost, or left on another path. */
    void sweepSoon() {
        probes = CYCLE - 1;
    }

    /** When the next one is due, if the flow last sent data or a probe, and heard anything, at these times. */
    long nextNanos(long sentNanos, long heardNanos) {
        if (segments.inFlight() == 0 || segments.isShut() || (grant.isRunning() && !grant.hasFastPath())) {
            return Long.MAX_VALUE;
        }
        long rttNanos = roundTrip.baseNanos() + settings.jitterNanos();
        if (grant.isRunning()) {
            long gapNanos = Math.max(rttNanos, sentNanos - heardNanos) / 2;
            return Math.max(sentNanos + gapNanos, segments.oldestSentNanos() + rttNanos * 5 / 4);
        }
        return sentNanos + postponedGapNanos(sentNanos, rttNanos);
    }

    private long postponedGapNanos(long sentNanos, long rttNanos) {
        long allowedNanos = settings.headerBytes() * 8_000_000_000L / grant.probingRateBps();
        if (isHurried()) {
            return Math.max(rttNanos / 2, allowedNanos);
        }
        long ageNanos = sentNanos - startNanos;
        long longestNanos = Math.max(
                urgency.weightNanos() / (grant.rank() == Rank.SECOND ? 2 : 1),
                urgency.slackNanos(ageNanos) / PROBES_PER_SLACK);
        long wantedNanos = Math.min(2 * (sentNanos - grant.sinceNanos()), longestNanos);
        // Flows pile up as they age, so this is what keeps an overloaded link from filling with probes.
        long shortestNanos = Math.max(rttNanos / 2, ageNanos / MAX_PROBES_PER_AGE);
        return Math.max(allowedNanos, Math.min(MOST_GAP_NANOS, Math.max(shortestNanos, wantedNanos)));
    }

    /**
     * Turns a plain DET into the kind that is due. A sweeper queues behind the missing data, so its answer shows that
     * the data is lost. Where no switch ranks packets, that is all that a DET can find out.
     */
    void shape(Header probe) {
        probes = (probes + 1) % CYCLE;
        if (grant.isRunning()) {
            probe.flags |= Header.CLAIM | (probes % 2 == 0 ? segments.oldestSizeClass() : SizeClass.TINY).flags();
        } else if (!grant.hasFastPath() || (probes == 0 && !isHurried())) {
            probe.flags |= segments.oldestSizeClass().flags();
        } else {
            probe.flags |= SizeClass.TINY.flags();
            if (isHurried() ? probes != 0 : probes == 1 && grant.mayHaveOtherPaths()) {
                hurriedScouts--;
                scoutedLabel = Urgency.labelOf(scoutedLabel + 1);
                probe.urgency = Urgency.labelled(probe.urgency, scoutedLabel);
            }
        }
    }

    private boolean isHurried() {
        return hurriedScouts > 0 && grant.mayHaveOtherPaths();
    }
}
