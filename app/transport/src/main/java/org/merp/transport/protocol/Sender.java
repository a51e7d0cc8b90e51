package org.merp.transport.protocol;

import java.math.BigDecimal;
import java.util.Optional;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.Status;

/**
 * The sending end of one flow, with no I/O and no clock. A {@link HostScheduler} polls it for headers; the caller adds
 * the payload (the name to a SYN, the bytes at {@link Header#offsetBytes} to DATA) and feeds it the answers. Times are
 * on any one monotonic scale. Not thread-safe.
 */
public final class Sender {
    private static final long NEVER = Long.MAX_VALUE;
    private static final long MIN_REPORT_NANOS = 5_000_000;
    private static final long MAX_REPORT_NANOS = 250_000_000;

    private final int transferId;
    private final long sizeBytes;
    private final long deadlineMicros;
    private final TransportSettings settings;
    private final long startNanos;
    private final boolean isShort;
    private final Scoreboard scoreboard;
    private final RoundTrip roundTrip;
    private final Standing standing;
    private final Pacer pacer;
    private final CongestionWindow congestion;

    private boolean open;
    private boolean confirmed;
    private String failure;
    private long handshakeNanos;
    private long reportNanos;
    private long heardNanos;
    private long sentNanos;
    private long progressNanos;
    private int trickle = K.TRICKLE;
    private int reorderQuarters = 1;
    private boolean owesAck;
    private int urgency = Integer.MAX_VALUE;

    /**
     * @param transferId random, to tell this flow from earlier ones on the same ports
     * @param deadlineNanos counted from the start, or 0 for none
     * @param startNanos when the flow began, which may be past
     */
    public Sender(int transferId, long sizeBytes, long deadlineNanos, TransportSettings settings, long startNanos) {
        if (sizeBytes < 0 || sizeBytes > settings.maxSizeBytes()) {
            throw new IllegalArgumentException(
                    "a flow has 0 to " + settings.maxSizeBytes() + " bytes, not " + sizeBytes);
        }
        if (deadlineNanos < 0 || deadlineNanos > 3_600_000_000_000L) {
            throw new IllegalArgumentException("a deadline is at most an hour after the start");
        }
        this.transferId = transferId;
        this.sizeBytes = sizeBytes;
        this.deadlineMicros = (deadlineNanos + 999) / 1000;
        this.settings = settings;
        this.startNanos = startNanos;
        int segments = (int) Header.segments(sizeBytes, settings.segmentBytes());
        scoreboard = new Scoreboard(segments);
        roundTrip = new RoundTrip(settings);
        standing = new Standing(settings.rates().sendingRateBps(settings.lineRateBps()), startNanos);
        pacer = new Pacer(settings.jitterNanos(), startNanos);
        int firstWindow = packetsIn(settings.fabricRttNanos());
        congestion = new CongestionWindow(firstWindow);
        isShort = segments <= firstWindow * K.SHORT;
        handshakeNanos = startNanos;
        heardNanos = startNanos;
        sentNanos = startNanos;
        reportNanos = startNanos + MIN_REPORT_NANOS;
    }

    /** Whether the flow has ended, confirmed or failed. */
    public boolean isDone() {
        return confirmed || failure != null;
    }

    /** Why the flow failed, in words for a user; empty while it runs and once it is confirmed. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    public long acknowledgedBytes() {
        return Math.min(sizeBytes, (long) scoreboard.acknowledged() * settings.segmentBytes());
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
        heardNanos = nowNanos;
        if (answer.status.isRefusal()) {
            failure = answer.status.meaning();
        } else if (answer.type == PacketType.FINACK) {
            confirmed = answer.status == Status.OK && scoreboard.isComplete();
        } else {
            learn(answer, rttNanos, nowNanos);
        }
        return true;
    }

    private void learn(Header answer, long rttNanos, long nowNanos) {
        long leftNanos = nowNanos - rttNanos;
        boolean data = answer.type == PacketType.DATAACK;
        standing.hear(answer, leftNanos, nowNanos);
        if (!open) {
            open = true;
            roundTrip.resetBackOff();
        }
        if (!answer.has(Header.ADVICE) && (!data || (answer.rank == Rank.FIRST && standing.isRunning()))) {
            roundTrip.sample(rttNanos, data && (answer.sequence + 1L) * answer.segmentBytes <= sizeBytes);
        }
        if (scoreboard.wasOnlyLate(answer, leftNanos)) {
            reorderQuarters = Math.min(16, reorderQuarters + 1);
            congestion.forgive();
        }
        int covered = scoreboard.acknowledge(answer);
        if (covered > 0) {
            progressNanos = nowNanos;
            roundTrip.resetBackOff();
            congestion.grow(covered, fullWindow());
            if (scoreboard.isComplete()) {
                handshakeNanos = nowNanos;
            }
        }
        if (data) {
            boolean queued = rttNanos > roundTrip.baseNanos() * K.QUEUED + settings.jitterNanos();
            trickle = queued || standing.isRunning() ? K.TRICKLE : Math.min(fullWindow(), trickle + K.GROW);
        }
        if (!standing.isRunning()) {
            // Its packets are waiting their turn, not lost.
            progressNanos = nowNanos;
        } else if (scoreboard.inFlight() > 0 && (data || standing.hasFastPath())) {
            detectLoss(leftNanos, nowNanos);
        }
    }

    private void detectLoss(long overtakerNanos, long nowNanos) {
        long patience = standing.isScheduled()
                ? (long) (K.PATIENCE * (roundTrip.baseNanos() + settings.jitterNanos()))
                : nowNanos - overtakerNanos + roundTrip.smoothedNanos() * reorderQuarters / 4;
        if (standing.runningSinceNanos() <= nowNanos - patience) {
            long oldest = scoreboard.oldestSentNanos();
            if (scoreboard.loseSentBefore(Math.min(overtakerNanos, nowNanos - patience)) > 0) {
                congestion.lost(oldest, nowNanos);
            }
        }
    }

    /** When {@link #pollControl} next has something to do. */
    long controlNanos() {
        if (isDone()) {
            return NEVER;
        }
        long due = !open || scoreboard.isComplete() ? handshakeNanos : Math.min(reportNanos, probeNanos());
        return Math.min(Math.min(due, timeoutNanos()), heardNanos + settings.peerTimeoutNanos());
    }

    /** Runs the timers that are due, and returns the control packet to send, or null. */
    Header pollControl(long nowNanos) {
        if (nowNanos >= heardNanos + settings.peerTimeoutNanos()) {
            BigDecimal seconds = BigDecimal.valueOf(settings.peerTimeoutNanos(), 9);
            failure = "no answer from the receiver for " + seconds.stripTrailingZeros().toPlainString() + " s";
            return null;
        }
        if (nowNanos >= timeoutNanos()) {
            congestion.timedOut(scoreboard.oldestSentNanos(), nowNanos);
            scoreboard.loseSentBefore(NEVER);
            roundTrip.backOff();
        }
        int report = isShort ? 0 : Header.REPORT;
        if (!open || scoreboard.isComplete()) {
            if (nowNanos < handshakeNanos) {
                return null;
            }
            handshakeNanos = nowNanos + roundTrip.rtoNanos();
            roundTrip.backOff();
            return header(open ? PacketType.FIN : PacketType.SYN, report, nowNanos);
        }
        if (nowNanos >= reportNanos) {
            reportNanos =
                    nowNanos + Math.max(MIN_REPORT_NANOS, Math.min(MAX_REPORT_NANOS, (nowNanos - startNanos) / 2));
            return header(PacketType.DET, report, nowNanos);
        }
        return nowNanos >= probeNanos() ? header(PacketType.DET, claim(), nowNanos) : null;
    }

    /** When the next DATA packet may leave. */
    long dataNanos() {
        return isDone() || scoreboard.sendable() == 0 || scoreboard.inFlight() >= window() ? NEVER : pacer.nextNanos();
    }

    Header pollData(long nowNanos) {
        if (scoreboard.inFlight() == 0) {
            progressNanos = nowNanos;
        }
        int sequence = scoreboard.send(nowNanos);
        int flags = claim() | (isShort ? Header.SHORT : 0) | (scoreboard.waiting() == 0 ? Header.RELEASE : 0);
        owesAck = K.LAZY > 0 && !owesAck && standing.isRunning() && scoreboard.sendable() > 0 && window() > 4;
        Header data = header(PacketType.DATA, flags | (owesAck ? Header.NO_ACK : 0), nowNanos);
        data.sequence = sequence;
        pacer.sent(data.dataBytes() + settings.headerBytes(), standing.sendingRateBps(), nowNanos);
        return data;
    }

    int urgency(long nowNanos) {
        double bytesPerNano = settings.lineRateBps() / 8e9 * settings.segmentBytes() / settings.packetBytes();
        double remaining = (double) (sizeBytes - acknowledgedBytes());
        double flight = settings.fabricRttNanos() * bytesPerNano;
        double ratio = ((nowNanos - startNanos) * bytesPerNano + remaining + flight) / (sizeBytes + flight);
        // It never rises, so that a holder register need not know whose it is.
        urgency = Math.min(urgency, Urgency.of(remaining, Math.max(1, ratio), settings.fairness(), transferId));
        return urgency;
    }

    private int claim() {
        return standing.isRunning() ? Header.CLAIM : 0;
    }

    private long timeoutNanos() {
        return scoreboard.inFlight() == 0 ? NEVER : progressNanos + roundTrip.rtoNanos();
    }

    private long probeNanos() {
        if (!standing.hasFastPath() || scoreboard.inFlight() == 0) {
            return NEVER;
        }
        long base = roundTrip.baseNanos() + settings.jitterNanos();
        if (standing.isRunning()) {
            return Math.max(
                    sentNanos + (long) (base * K.KEEP), scoreboard.oldestSentNanos() + (long) (base * K.OVERDUE));
        }
        long gap = settings.headerBytes() * 8_000_000_000L / standing.probingRateBps();
        return sentNanos + Math.max((long) (base * K.MINPROBE), Math.min((long) (base * K.MAXPROBE), gap));
    }

    private int window() {
        if (!standing.isRunning()) {
            return standing.rank() == Rank.SECOND ? Math.max(trickle, (int) (fullWindow() * K.SECOND)) : trickle;
        }
        return standing.isScheduled() ? fullWindow() : Math.min(fullWindow(), congestion.packets());
    }

    private int fullWindow() {
        return packetsIn(roundTrip.baseNanos() + settings.jitterNanos());
    }

    /** A bandwidth-delay product, and a little more because acknowledgements wait behind other flows' data. */
    private int packetsIn(long nanos) {
        double packets = standing.sendingRateBps() / 8e9 * nanos / settings.packetBytes();
        return (int) Math.min(Receiver.MAX_WINDOW, Math.ceil(packets) + K.SLACK);
    }

    private Header header(PacketType type, int flags, long nowNanos) {
        sentNanos = nowNanos;
        Header header = new Header();
        header.type = type;
        header.flags = flags;
        header.transferId = transferId;
        header.urgency = urgency(nowNanos);
        header.asrKbps = settings.rates().sendingRateBps(settings.lineRateBps()) / 1000;
        header.thetaKbps = settings.rates().thresholdBps(settings.lineRateBps()) / 1000;
        header.ageNanos = (nowNanos - startNanos) & Header.AGE_MASK;
        header.deadlineMicros = deadlineMicros;
        header.segmentBytes = settings.segmentBytes();
        header.sizeBytes = sizeBytes;
        header.remainingBytes = sizeBytes - acknowledgedBytes();
        return header;
    }
}
