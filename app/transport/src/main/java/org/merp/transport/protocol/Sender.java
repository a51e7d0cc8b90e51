package org.merp.transport.protocol;

import java.math.BigDecimal;
import java.util.Optional;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;
import org.merp.transport.wire.TransferStatus;

/**
 * The sending end of one flow, with no I/O and no clock. A {@link HostScheduler} polls it for headers; the caller adds
 * the payload (the name to a SYN, the bytes at {@link Header#offsetBytes} to DATA, and both to a whole flow) and feeds
 * it the answers. Times are on any one monotonic scale. Not thread-safe.
 */
public final class Sender {
    public static final long MAX_DEADLINE_NANOS = 3_600_000_000_000L;

    private static final long NEVER = Long.MAX_VALUE;
    private static final double TIE_STEP = 1e-9;

    private final int transferId;
    private final long sizeBytes;
    private final long deadlineMicros;
    private final TransportSettings settings;
    private final long startNanos;
    private final FlowUrgency urgency;
    private final RoundTripEstimator roundTrip;
    private final FlowGrant grant;
    private final InFlightData flight;
    private final ProbeTimer probing;
    private final ReportTimer reporting;
    private final Pacer pacer;
    private final PathEstimate path;

    /** {@link Header#REPORT} for a flow that the controller may care about, else 0. */
    private int reportFlag;

    private int answers;
    private boolean open;
    private boolean confirmed;
    private String failure;
    private boolean givenUp;
    private long handshakeNanos;
    private long heardNanos;
    private long sentNanos;

    /** When the first packet left since the receiver was last heard. */
    private long unheardNanos = NEVER;

    private int unanswered;
    private boolean whole;

    /** When the packet left that brought the latest {@code esr}. */
    private long pacedNanos = Long.MIN_VALUE;

    /**
     * Makes a sender whose SYN and first window are due at once.
     *
     * @param transferId random, to tell this flow from earlier ones on the same ports
     * @param deadlineNanos counted from the start, or 0 for none
     */
    public Sender(int transferId, long sizeBytes, long deadlineNanos, TransportSettings settings, long startNanos) {
        this(transferId, sizeBytes, deadlineNanos, settings, new PathEstimate(), startNanos);
    }

    /** The same, for a path of which earlier flows may have learnt what the settings do not state. */
    public Sender(
            int transferId,
            long sizeBytes,
            long deadlineNanos,
            TransportSettings settings,
            PathEstimate path,
            long startNanos) {
        if (sizeBytes < 0 || sizeBytes > settings.maxSizeBytes()) {
            throw new IllegalArgumentException(
                    "a flow has 0 to " + settings.maxSizeBytes() + " bytes, not " + sizeBytes);
        }
        if (deadlineNanos < 0 || deadlineNanos > MAX_DEADLINE_NANOS) {
            throw new IllegalArgumentException("a deadline is at most an hour after the start");
        }
        this.transferId = transferId;
        this.sizeBytes = sizeBytes;
        this.deadlineMicros = (deadlineNanos + 999) / 1000;
        this.settings = settings;
        this.startNanos = startNanos;
        this.path = path;
        TransportSettings learnt = path.apply(settings);
        urgency = new FlowUrgency(sizeBytes, deadlineNanos, learnt);
        roundTrip = new RoundTripEstimator(learnt);
        grant = new FlowGrant(
                settings.rates().sendingRateBps(settings.lineRateBps()),
                settings.rates().sendingRateBps(learnt.lineRateBps()),
                startNanos);
        flight = new InFlightData(
                (int) Header.segments(sizeBytes, settings.segmentBytes()), deadlineNanos, learnt, roundTrip, grant);
        probing = new ProbeTimer(transferId, sizeBytes, settings, flight, urgency);
        reporting = new ReportTimer(settings, flight, startNanos);
        pacer = new Pacer(settings.jitterNanos(), startNanos);
        reportFlag = reportFlag();
        handshakeNanos = startNanos;
        heardNanos = startNanos;
        sentNanos = startNanos;
    }

    /**
     * Sends the flow as {@linkplain Header#WHOLE one packet} with no SYN or FIN, if it fits in one with a name of this
     * length. Call it before the first poll. If no answer comes, the flow starts again in the usual way.
     */
    public void tryWhole(int nameBytes) {
        whole = !settings.isMcp() && sizeBytes + nameBytes <= settings.segmentBytes();
        handshakeNanos = whole ? NEVER : handshakeNanos;
    }

    /** Makes the flow a piece of a burst. Call it before the first poll. */
    public void setPlace(Burst.Place place) {
        urgency.setPlace(place);
    }

    /** Says that only so many of the first bytes can be read yet. The flow sends the whole segments among them. */
    public void setReadyBytes(long bytes) {
        answers++;
        int segmentBytes = settings.segmentBytes();
        flight.segments.setReady(
                (int) (bytes < sizeBytes ? bytes / segmentBytes : Header.segments(bytes, segmentBytes)));
    }

    /** The first bytes, which will never be read again. */
    public long deliveredBytes() {
        return Math.min(sizeBytes, (long) flight.segments.cumulative() * settings.segmentBytes());
    }

    /** Whether each segment has left at least once. */
    public boolean hasSentAll() {
        return flight.segments.hasSentAll();
    }

    /** Whether a controller may have heard of the flow, and so may have a rule for its ports. */
    public boolean isReported() {
        return reportFlag != 0;
    }

    /** Whether the flow has ended, confirmed or failed. */
    public boolean isDone() {
        return confirmed || failure != null;
    }

    /** Why the flow failed, in words for a user; empty while it runs and once it is confirmed. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** Whether the flow has failed because it could not meet its deadline. */
    public boolean isGivenUp() {
        return givenUp;
    }

    public long acknowledgedBytes() {
        return Math.min(sizeBytes, (long) flight.segments.acknowledged() * settings.segmentBytes());
    }

    /** The FIN to send, once, when the caller gives a flow up. It frees the receiver and the controller at once. */
    public Header abandon(long nowNanos) {
        return header(PacketType.FIN, reportFlag | Header.ABANDON, nowNanos);
    }

    /** Takes an answer. Returns false, and does nothing, for a stray. */
    public boolean receive(Header answer, long nowNanos) {
        long rttNanos = (nowNanos - startNanos - answer.ageNanos) & Header.AGE_MASK;
        if (!answer.type.isAnswer() || answer.transferId != transferId || rttNanos > nowNanos - startNanos) {
            return false;
        }
        if (isDone()) {
            return true;
        }
        answers++;
        heardNanos = nowNanos;
        unheardNanos = NEVER;
        if (!settings.isLineRateStated() || !settings.isFabricRttStated()) {
            followPath(answer, nowNanos - rttNanos, nowNanos);
        }
        if (answer.status.isRefusal()) {
            failure = answer.status.meaning();
        } else if (flight.segments.isDisowned(answer, nowNanos - rttNanos, nowNanos)) {
            failure = "the receiver has lost data that it had acknowledged; it may have been restarted";
        } else if (answer.type == PacketType.FINACK) {
            if (answer.isWhole()) {
                flight.segments.acknowledge(answer);
            }
            confirmed = answer.status == TransferStatus.OK && flight.segments.isComplete();
        } else {
            learn(answer, rttNanos, nowNanos);
            if (answer.esrKbps == 0 && deadlineMicros > 0 && !flight.segments.isComplete()) {
                giveUp("the controller found no room for it before its deadline");
            } else if (flight.isHopeless(nowNanos)) {
                giveUp("it has fallen too far behind the rate that its deadline needs");
            }
        }
        return true;
    }

    private void followPath(Header answer, long askedNanos, long nowNanos) {
        path.hear(answer, settings, askedNanos, nowNanos);
        long rttNanos = path.rttNanos(settings);
        urgency.retune(path.rateBps(settings), rttNanos);
        roundTrip.retune(rttNanos);
        reportFlag |= reportFlag();
    }

    private int reportFlag() {
        return settings.isMcp() || urgency.isShort() ? 0 : Header.REPORT;
    }

    private void learn(Header answer, long rttNanos, long nowNanos) {
        long askedNanos = nowNanos - rttNanos;
        if (answer.answersProbe() && !answer.isAdvice()) {
            roundTrip.probeAnswered(askedNanos, nowNanos);
        }
        if (!settings.isMcp() && probing.follows(answer)) {
            grant.hear(answer, askedNanos, reporting.gapNanos(), nowNanos);
        }
        if (answer.hops > 0 && askedNanos >= pacedNanos) {
            pacedNanos = askedNanos;
            urgency.expect(answer, grant.sendingRateBps());
        }
        reporting.hear(answer);
        if (answer.window > 0 && flight.segments.isShut()) {
            probing.sweepSoon();
            grant.restart(nowNanos);
        }
        if (!open) {
            open = true;
            roundTrip.resetBackOff();
        }
        // Advice repeats an old time stamp, and data that was not first measures its wait and not the path.
        boolean data = answer.type == PacketType.DATAACK;
        boolean ranFirst = grant.hasFastPath() ? answer.rank == Rank.FIRST : askedNanos >= grant.sinceNanos();
        if (!answer.isAdvice() && (!data || (ranFirst && grant.isRunning()))) {
            roundTrip.sample(rttNanos, data && (answer.sequence + 1L) * answer.segmentBytes <= sizeBytes);
        }
        if (flight.answered(answer, askedNanos, nowNanos) && flight.segments.isComplete()) {
            handshakeNanos = nowNanos;
        }
    }

    /** Counts its answers and other news. While this stands still, only being polled or weighed moves its due times. */
    int answers() {
        return answers;
    }

    /** When {@link #pollControl} next has something to do. */
    long controlNanos() {
        if (isDone()) {
            return NEVER;
        }
        long due = isShakingHands()
                ? handshakeNanos
                : Math.min(reporting.nextNanos(heardNanos), probing.nextNanos(sentNanos, heardNanos));
        long failsNanos = Math.min(silentUntilNanos(), Math.min(stuckUntilNanos(), hopelessNanos()));
        return Math.min(Math.min(due, flight.timeoutNanos()), failsNanos);
    }

    /**
     * Runs the timers that are due, and returns the control packet to send, or null.
     *
     * @param readNanos every answer that had come by then has been taken
     */
    Header pollControl(long nowNanos, long readNanos) {
        if (readNanos >= silentUntilNanos()) {
            failure = "no answer from the receiver for " + timeout();
            return null;
        }
        if (readNanos >= stuckUntilNanos()) {
            failure = "the receiver answers, but no data has reached it for " + timeout();
            return null;
        }
        if (nowNanos >= hopelessNanos()) {
            giveUp("it can no longer meet its deadline");
            return null;
        }
        if (nowNanos >= flight.timeoutNanos()) {
            flight.timeOut(nowNanos);
        }
        if (isShakingHands()) {
            if (nowNanos < handshakeNanos) {
                return null;
            }
            if (whole) {
                // It was lost, or the receiver is of a version that needs a SYN.
                whole = false;
                flight.segments.loseSentBefore(NEVER);
            }
            handshakeNanos = nowNanos + roundTrip.rtoNanos();
            roundTrip.backOff();
            return header(open ? PacketType.FIN : PacketType.SYN, reportFlag, nowNanos);
        }
        Header probe = null;
        if (nowNanos >= reporting.nextNanos(heardNanos)) {
            probe = probe((reporting.send(nowNanos) ? reportFlag : 0) | SizeClass.TINY.flags(), nowNanos);
        } else if (nowNanos >= probing.nextNanos(sentNanos, heardNanos)) {
            probe = probe(0, nowNanos);
            probing.shape(probe);
            sentNanos = nowNanos;
        }
        if (probe != null && probe.sizeClass() == SizeClass.TINY) {
            roundTrip.probed(grant.isRunning() ? Math.max(unheardNanos, grant.sinceNanos()) : nowNanos, nowNanos);
        }
        return probe;
    }

    /** When the next DATA packet may leave. */
    long dataNanos() {
        return isDone() || !flight.hasRoom() ? NEVER : pacer.nextNanos();
    }

    Header pollData(long nowNanos) {
        // A postponed flow only trickles, so it must not take a link from one that can fill it.
        int claim = grant.isRunning() ? Header.CLAIM : 0;
        Header data = header(PacketType.DATA, whole ? Header.WHOLE : claim, nowNanos);
        sentNanos = nowNanos;
        handshakeNanos = whole ? nowNanos + roundTrip.rtoNanos() : handshakeNanos;
        // MCP needs all its data in one FIFO queue.
        SizeClass sizeClass = settings.isMcp() ? SizeClass.LONG : urgency.sizeClass();
        data.sequence = flight.send(sizeClass, nowNanos);
        unanswered = unanswered + 1 < flight.packetsPerAck() ? unanswered + 1 : 0;
        data.flags |= sizeClass.flags();
        data.flags |= flight.segments.waiting() == 0 ? Header.RELEASE : 0;
        data.flags |= unanswered > 0 ? Header.NO_ACK : 0;
        pacer.sent(data.dataBytes() + settings.headerBytes(), grant.sendingRateBps(), nowNanos);
        return data;
    }

    /** The flow's place in its host's order: smaller goes first. MCP's flows take turns. */
    double weightBytes(long nowNanos) {
        if (settings.isMcp()) {
            return (double) sentNanos;
        }
        urgency.update(sizeBytes - acknowledgedBytes(), nowNanos - startNanos);
        // The label breaks ties, as it does in the switches.
        return urgency.weightBytes() * (1 + probing.label() * TIE_STEP);
    }

    /**
     * When the segments still to send would be late even at the line rate. Once all have left they may yet prove to
     * have been in time, so their acknowledgements are given a round trip.
     */
    private long hopelessNanos() {
        if (deadlineMicros == 0 || flight.segments.isComplete()) {
            return NEVER;
        }
        long dueNanos = startNanos + deadlineMicros * 1000;
        int waiting = flight.segments.waiting();
        if (waiting == 0) {
            return dueNanos + roundTrip.baseNanos() + settings.jitterNanos();
        }
        return dueNanos - (long) ((waiting - 1) * 8e9 * settings.packetBytes() / settings.lineRateBps());
    }

    private void giveUp(String reason) {
        givenUp = true;
        failure = reason;
    }

    private boolean isShakingHands() {
        return !open || flight.segments.isComplete();
    }

    /** A flow whose busy host has not let it ask cannot blame the receiver. */
    private long silentUntilNanos() {
        long timeoutNanos = settings.peerTimeoutNanos();
        return unheardNanos == NEVER ? NEVER : Math.max(heardNanos + timeoutNanos, unheardNanos + timeoutNanos / 2);
    }

    /** A receiver that has gone silent is the better reason, and the other time-out gives it. */
    private long stuckUntilNanos() {
        long stuckNanos = flight.stuckNanos();
        boolean answers = stuckNanos != NEVER && heardNanos - stuckNanos > settings.peerTimeoutNanos() / 2;
        return answers ? stuckNanos + settings.peerTimeoutNanos() : NEVER;
    }

    private String timeout() {
        return BigDecimal.valueOf(settings.peerTimeoutNanos(), 9)
                        .stripTrailingZeros()
                        .toPlainString() + " s";
    }

    private Header probe(int flags, long nowNanos) {
        Header probe = header(PacketType.DET, flags, nowNanos);
        probe.sequence = flight.segments.frontier();
        return probe;
    }

    private Header header(PacketType type, int flags, long nowNanos) {
        unheardNanos = Math.min(unheardNanos, nowNanos);
        Header header = new Header();
        header.type = type;
        header.transferId = transferId;
        header.sizeBytes = sizeBytes;
        header.remainingBytes = sizeBytes - acknowledgedBytes();
        urgency.update(header.remainingBytes, nowNanos - startNanos);
        header.urgency = Urgency.encode(urgency.weightBytes(), probing.label());
        header.flags = flags;
        header.markable = settings.isMcp();
        header.asrKbps = settings.rates().sendingRateBps(settings.lineRateBps()) / 1000;
        header.thetaKbps = settings.rates().thresholdBps(settings.lineRateBps()) / 1000;
        header.ageNanos = (nowNanos - startNanos) & Header.AGE_MASK;
        header.deadlineMicros = deadlineMicros;
        header.segmentBytes = settings.segmentBytes();
        return header;
    }
}
