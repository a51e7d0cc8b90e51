package org.merp.transport.wire;

import org.merp.core.flow.ExpansionRatio;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Priority;
import org.merp.core.flow.Rank;

/**
 * The MERP header, decoded. Its fields are open because switches rewrite them in place. An answer echoes the packet
 * that caused it. {@link HeaderCodec} has the layout.
 */
public final class Header {
    /** The packet may take a port's first holder: DATA, and a running flow's DET. Any other only asks. */
    public static final int CLAIM = 1;

    /** The flow's last packet: it gives up the first holder, so that the next flow starts early. */
    public static final int RELEASE = 1 << 1;

    /** The first switch copies this packet to the controller, if the flow is long enough. */
    public static final int REPORT = 1 << 2;

    /** The sender has given the flow up. Only in a FIN. */
    public static final int ABANDON = 1 << 3;

    /** The controller wrote the rank and rates of this DET, on behalf of switches that cannot. */
    public static final int ADVICE = 1 << 4;

    /** In DATA, where there is no advice: the packet is a whole flow. Its name follows the data, and FINACK answers. */
    public static final int WHOLE = ADVICE;

    /** The next packet follows at once, and its acknowledgement will do for both. */
    public static final int NO_ACK = 1 << 5;

    public static final long MAX_KBPS = 0xffff_ffffL;
    public static final long AGE_MASK = (1L << 48) - 1;

    public PacketType type;
    public int flags;
    public int transferId;

    // Switches rewrite these.

    /** The worst rank on the links so far. */
    public Rank rank = Rank.FIRST;

    /** Set by a sender that follows congestion marks. Switches mark its DATA, and rank none of its packets. */
    public boolean markable;

    /** The packet met a queue above the marking threshold. */
    public boolean marked;

    /** The number of MERP switches so far. */
    public int hops;

    public int urgency;
    public long asrKbps;
    public long esrKbps = MAX_KBPS;
    public long thetaKbps;

    // The sender sets these.

    /** The time since the flow began, modulo 2^48. Echoed, it is the time stamp for round trips. */
    public long ageNanos;

    /** The flow's deadline, counted from its start; 0 for none. */
    public long deadlineMicros;

    /** The payload of every DATA packet but the last. */
    public int segmentBytes;

    /** The number of a DATA packet's segment, from 0. */
    public int sequence;

    // Only in the sender's packets.

    public long sizeBytes;

    /** The payload that is not yet acknowledged. */
    public long remainingBytes;

    // Only in answers.

    /** Every segment below this one has arrived. */
    public int cumulative;

    /** Bit i is set if segment {@code sequence - 1 - i} has arrived. */
    public int selective;

    /** The receiver takes segments below {@code cumulative + window}. */
    public int window;

    public TransferStatus status = TransferStatus.OK;

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public boolean isAdvice() {
        return has(ADVICE) && (type == PacketType.DET || answersProbe());
    }

    /** Whether this is a whole flow in one packet, or the answer to one. */
    public boolean isWhole() {
        return has(WHOLE) && (type == PacketType.DATA || type == PacketType.FINACK);
    }

    public boolean answersProbe() {
        return type == PacketType.DETACK || type == PacketType.BOOST;
    }

    public SizeClass sizeClass() {
        return SizeClass.of(flags);
    }

    /** The number of DATA packets in a flow. An empty flow has one. */
    public static long segments(long sizeBytes, int segmentBytes) {
        return Math.max(0, sizeBytes - 1) / segmentBytes + 1;
    }

    /** Where a DATA packet's payload lies in the flow. */
    public long offsetBytes() {
        return (long) sequence * segmentBytes;
    }

    /** The length of a DATA packet's payload; 0 for the other types. */
    public int dataBytes() {
        return type == PacketType.DATA ? (int) Math.min(segmentBytes, sizeBytes - offsetBytes()) : 0;
    }

    /** The queue that the packet asks for, where no switch or rule knows better. */
    public Priority priority() {
        boolean byClass = type == PacketType.DATA || type == PacketType.DET;
        return byClass && sizeClass().compareTo(SizeClass.SHORT) < 0 ? Priority.MIDDLE : Priority.HIGH;
    }

    /** The DSCP that a host sends the packet with. */
    public int dscp() {
        return has(REPORT) ? Priority.REPORT_DSCP : priority().dscp();
    }

    /** What a SYN or DET tells the scheduler. */
    public FlowReport toReport(FlowKey key, String source, String destination, int headerBytes) {
        int packetBytes = segmentBytes + headerBytes;
        long size = ExpansionRatio.wireBytes(sizeBytes, packetBytes, headerBytes);
        long remaining = ExpansionRatio.wireBytes(remainingBytes, packetBytes, headerBytes);
        return new FlowReport(key, transferId, source, destination, size, remaining, ageNanos)
                .withDeadlineNanos(deadlineMicros * 1000);
    }

    /** A header that repeats this one's identity and feedback, and its sizes too unless it is an answer. */
    public Header echo(PacketType echoType) {
        Header echo = new Header();
        echo.type = echoType;
        echo.flags = flags & ~REPORT;
        echo.transferId = transferId;
        echo.rank = rank;
        echo.markable = markable;
        echo.marked = marked;
        echo.hops = hops;
        echo.urgency = urgency;
        echo.asrKbps = asrKbps;
        echo.esrKbps = esrKbps;
        echo.thetaKbps = thetaKbps;
        echo.ageNanos = ageNanos;
        echo.deadlineMicros = deadlineMicros;
        echo.segmentBytes = segmentBytes;
        echo.sequence = sequence;
        if (!echoType.isAnswer()) {
            echo.sizeBytes = sizeBytes;
            echo.remainingBytes = remainingBytes;
        }
        return echo;
    }

    /** A packet that the sender might have sent with this one, for a receiver that answers unasked. */
    public Header asQuestion(PacketType questionType) {
        Header question = echo(questionType);
        question.flags = SizeClass.TINY.flags();
        return question;
    }

    @Override
    public String toString() {
        return type + " id=" + transferId + " seq=" + sequence + " flags=" + flags + " " + rank + " asr=" + asrKbps;
    }
}
