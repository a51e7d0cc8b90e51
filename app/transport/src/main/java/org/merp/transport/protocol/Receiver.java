package org.merp.transport.protocol;

import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/**
 * The receiving end of one flow, with no I/O and no timers. Its memory is one bit for each segment of the window. The
 * caller passes only packets whose id, size and segment size are the SYN's. It stores the payload if {@link #accept}
 * says so, then sends the {@link #answer}. Not thread-safe.
 */
public final class Receiver {
    /** How far past the first missing segment a sender may go, at most. */
    public static final int MAX_WINDOW = 1 << 15;

    private final int segments;
    private final long[] arrived;
    private int cumulative;
    private int window = MAX_WINDOW;
    private TransferStatus outcome = TransferStatus.PENDING;

    public Receiver(Header syn) {
        segments = (int) Header.segments(syn.sizeBytes, syn.segmentBytes);
        arrived = new long[Math.min(segments - 1, MAX_WINDOW - 1) / Long.SIZE + 1];
    }

    /** The answer that refuses a flow for which no receiver is kept. */
    public static Header refuse(Header packet, TransferStatus reason) {
        Header answer = packet.echo(answerType(packet));
        answer.status = reason;
        return answer;
    }

    /** Records a packet, and returns whether it brought a segment that is new and must be stored. */
    public boolean accept(Header packet) {
        int sequence = packet.sequence;
        if (packet.type != PacketType.DATA
                || outcome.isRefusal()
                || sequence - cumulative >= window
                || hasArrived(sequence)) {
            return false;
        }
        flip(sequence);
        while (cumulative < segments && isSet(cumulative)) {
            flip(cumulative++);
        }
        return true;
    }

    /** The answer to a packet, or null if it needs none. */
    public Header answer(Header packet) {
        if (packet.has(Header.NO_ACK) && !isComplete()) {
            return null;
        }
        Header answer = packet.echo(answerType(packet));
        if (packet.type == PacketType.DATA && !hasArrived(packet.sequence)) {
            answer.flags &= ~Header.WHOLE;
            // Outside the window: the answer must not acknowledge it.
            answer.type = PacketType.DETACK;
        }
        answer.cumulative = cumulative;
        answer.window = window;
        answer.status = outcome.isRefusal() || answer.type == PacketType.FINACK ? outcome : TransferStatus.OK;
        int above = Math.min(Integer.SIZE, packet.sequence - cumulative);
        for (int i = 0; i < above; i++) {
            answer.selective |= hasArrived(packet.sequence - 1 - i) ? 1 << i : 0;
        }
        return answer;
    }

    /** How many of the first segments have arrived. */
    public int cumulative() {
        return cumulative;
    }

    /** Whether every segment has arrived. */
    public boolean isComplete() {
        return cumulative == segments;
    }

    /** Ends the flow: OK once it is complete and safely stored, or a refusal at any time. FINs wait for this. */
    public void conclude(TransferStatus status) {
        if (status == TransferStatus.OK && !isComplete()) {
            throw new IllegalStateException("only a complete flow can be confirmed");
        }
        outcome = status;
    }

    /** Flow control: from 0 (stop) to {@link #MAX_WINDOW} segments past the first missing one. */
    public void setWindow(int segmentsAhead) {
        window = Math.max(0, Math.min(MAX_WINDOW, segmentsAhead));
    }

    private static PacketType answerType(Header packet) {
        switch (packet.type) {
            case SYN:
                return PacketType.SYNACK;
            case DATA:
                return packet.isWhole() ? PacketType.FINACK : PacketType.DATAACK;
            case FIN:
                return PacketType.FINACK;
            default:
                return packet.asrKbps > packet.thetaKbps ? PacketType.BOOST : PacketType.DETACK;
        }
    }

    private boolean hasArrived(int sequence) {
        return sequence < cumulative || (sequence - cumulative < MAX_WINDOW && isSet(sequence));
    }

    private boolean isSet(int sequence) {
        return (arrived[sequence % MAX_WINDOW / Long.SIZE] & 1L << sequence) != 0;
    }

    private void flip(int sequence) {
        arrived[sequence % MAX_WINDOW / Long.SIZE] ^= 1L << sequence;
    }
}
