package org.merp.transport.protocol;

import org.merp.core.flow.Rank;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;

/**
 * A flow's data in flight: how much there may be, and when it counts as lost.
 *
 * <p>A scheduled flow's window is fixed by its standing, and its packets may wait in a low queue for any length of
 * time, so it takes silence for loss only while it runs. An unscheduled flow behaves like TCP with RACK.
 */
final class InFlightData {
    /** Beyond the bandwidth-delay product, since acknowledgements are shared and wait behind other flows' data. */
    private static final int SPARE_PACKETS = 4;

    /** How long a scheduled flow runs, so that the queues below it can drain, before it resends what is missing. */
    private static final int PATIENCE_ROUND_TRIPS = 32;

    /** A packet this old is in a queue that overload never serves, so a flow that starts to run resends it at once. */
    private static final int STALE_ROUND_TRIPS = 256;

    private static final int MAX_REORDER_QUARTERS = 16;
    private static final int MIN_WINDOW_TO_SHARE_ACKS = 5;
    private static final int MOST_PACKETS_PER_ACK = 4;
    private static final int LEAST_ACKS_PER_WINDOW = 3;

    final Scoreboard segments;
    final RoundTripEstimator roundTrip;
    final FlowGrant grant;

    private final TransportSettings settings;
    private final NoProgressTimer progress = new NoProgressTimer();
    private final UnscheduledWindow congestion;
    private long progressNanos;

    /** How late an unscheduled flow's packet may be, in quarters of a round trip. It grows with each false alarm. */
    private int reorderQuarters = 1;

    InFlightData(
            int segmentCount,
            long deadlineNanos,
            TransportSettings settings,
            RoundTripEstimator roundTrip,
            FlowGrant grant) {
        this.settings = settings;
        this.roundTrip = roundTrip;
        this.grant = grant;
        segments = new Scoreboard(segmentCount);
        congestion = settings.isMcp()
                ? new MarkDrivenWindow(segmentCount, deadlineNanos, settings, grant.sinceNanos())
                : new CongestionWindow(packetsIn(settings.fabricRttNanos()));
    }

    boolean hasRoom() {
        return segments.sendable() > 0 && segments.inFlight() < window();
    }

    boolean isHopeless(long nowNanos) {
        return congestion.isHopeless(nowNanos);
    }

    /** How many packets, up to the next one, may share an acknowledgement. A mark would be lost with it. */
    int packetsPerAck() {
        if (settings.isMcp() || segments.sendable() == 0 || window() < MIN_WINDOW_TO_SHARE_ACKS) {
            return 1;
        }
        if (!grant.isRunning()) {
            return hasRoom() ? 2 : 1;
        }
        return Math.max(2, Math.min(MOST_PACKETS_PER_ACK, window() / LEAST_ACKS_PER_WINDOW));
    }

    /** Puts the next segment in flight and returns its number. */
    int send(SizeClass sizeClass, long nowNanos) {
        if (segments.inFlight() == 0) {
            progressNanos = nowNanos;
            progress.resume(nowNanos);
        }
        return segments.send(sizeClass, nowNanos);
    }

    /** Takes the answer to a packet that left at {@code sentNanos}, and returns whether it covered a new segment. */
    boolean answered(Header answer, long sentNanos, long nowNanos) {
        if (segments.wasOnlyLate(answer, sentNanos)) {
            reorderQuarters = Math.min(MAX_REORDER_QUARTERS, reorderQuarters + 1);
            congestion.forgive();
        }
        boolean waited = segments.isShut() || !grant.isRunning() || grant.sinceNanos() == nowNanos;
        int flying = segments.inFlight();
        int covered = segments.acknowledge(answer);
        if (covered > 0) {
            progressNanos = nowNanos;
            roundTrip.resetBackOff();
        }
        congestion.answered(answer, covered, fullWindow(), sentNanos, nowNanos);
        if (isSweeper(answer) && segments.loseSweptBy(answer.sizeClass(), sentNanos) > 0 && !waited) {
            roundTrip.forgetGrowth();
        }
        // Off the fast path a DET's answer says nothing about the data, which may be in a lower queue.
        boolean evidence = answer.type == PacketType.DATAACK || grant.hasFastPath();
        if (evidence && grant.isRunning() && segments.inFlight() > 0) {
            detectLoss(sentNanos, nowNanos);
        }
        if (covered > 0 || waited) {
            progress.excuse(segments.inFlight() > 0, nowNanos);
        } else if (flying > 0 && segments.inFlight() == 0) {
            progress.empty(nowNanos);
        }
        return covered > 0;
    }

    /** Since when the flow has been free to send, has sent, and has had nothing acknowledged; never if it has not. */
    long stuckNanos() {
        return isSending() ? progress.stuckNanos() : Long.MAX_VALUE;
    }

    long timeoutNanos() {
        if (!isSending()) {
            return Long.MAX_VALUE;
        }
        return Math.max(progressNanos, grant.sinceNanos()) + roundTrip.rtoNanos();
    }

    void timeOut(long nowNanos) {
        congestion.timedOut(segments.oldestSentNanos(), nowNanos);
        segments.loseSentBefore(Long.MAX_VALUE);
        progress.empty(nowNanos);
        roundTrip.backOff();
    }

    private boolean isSending() {
        return segments.inFlight() > 0 && grant.isRunning() && !segments.isShut();
    }

    /** Whether this answers a DET that was queued by its size class. A rule does that to a postponed flow's. */
    private boolean isSweeper(Header answer) {
        return answer.answersProbe() && !answer.isAdvice() && (answer.hops > 0 || !grant.isRunning());
    }

    private void detectLoss(long overtakerSentNanos, long nowNanos) {
        long overdueNanos = grant.isScheduled()
                ? nowNanos - PATIENCE_ROUND_TRIPS * roundTrip.longestNanos()
                : overtakerSentNanos - roundTrip.smoothedNanos() * reorderQuarters / 4;
        if (grant.sinceNanos() > overdueNanos) {
            overdueNanos = nowNanos - STALE_ROUND_TRIPS * roundTrip.longestNanos();
        }
        long oldestNanos = segments.oldestSentNanos();
        if (segments.loseSentBefore(Math.min(overtakerSentNanos, overdueNanos)) > 0) {
            congestion.lost(oldestNanos, nowNanos);
            if (grant.isScheduled()) {
                roundTrip.forgetGrowth();
            }
        }
    }

    /** A postponed flow keeps packets queued, so that a link has work the moment it falls free. */
    private int window() {
        if (!grant.isScheduled()) {
            return congestion.packets(fullWindow());
        }
        if (grant.isRunning()) {
            return fullWindow();
        }
        // All of this window lies in a queue. With an allowance for pauses, a few flows' would overflow it.
        int queued = packetsIn(roundTrip.steadyNanos());
        return grant.rank() == Rank.SECOND ? queued : 2 * queued / 3;
    }

    private int fullWindow() {
        return packetsIn(roundTrip.longestNanos());
    }

    private int packetsIn(long nanos) {
        double packets = grant.sendingRateBps() / 8e9 * nanos / settings.packetBytes();
        return (int) Math.min(Receiver.MAX_WINDOW, Math.ceil(packets) + SPARE_PACKETS);
    }
}
