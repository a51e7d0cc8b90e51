package org.merp.transport.udp;

import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;
import org.merp.core.flow.Urgency;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;

/**
 * A flow of one packet, which tests whether a size gets through. Only DATA can be large, and DATA that is accepted
 * opens a sink. So a probe's name is not UTF-8: every receiver refuses it, stores nothing, and answers each of its
 * packets with the refusal. Its packets take the high queue, claim no link and are not reported to the controller.
 */
final class MtuProbe {
    private static final byte NAME = (byte) 0xff;

    private final int transferId = ThreadLocalRandom.current().nextInt();
    private final int segmentBytes;
    private boolean announced;

    MtuProbe(int segmentBytes) {
        this.segmentBytes = segmentBytes;
    }

    /** Whether a SYN with this payload is a probe's. */
    static boolean isName(ByteBuffer name) {
        return name.remaining() == 1 && name.get(name.position()) == NAME;
    }

    static int payloadBytes(Header packet) {
        return packet.type == PacketType.SYN ? 1 : packet.dataBytes();
    }

    /** Fills a payload: the name in a SYN, and the same byte as padding in DATA. */
    static void fill(ByteBuffer payload) {
        while (payload.hasRemaining()) {
            payload.put(NAME);
        }
    }

    /** Whether the receiver has the SYN. Until then it ignores the other packets, whatever their size. */
    boolean isAnnounced() {
        return announced;
    }

    /** Returns whether the answer is this probe's. */
    boolean receive(Header answer) {
        boolean own = answer.transferId == transferId && answer.type.isAnswer();
        announced |= own;
        return own;
    }

    /** @param round travels as the age, which the answer echoes */
    Header packet(PacketType type, int round) {
        Header header = new Header();
        header.type = type;
        header.flags = SizeClass.SHORT.flags();
        header.transferId = transferId;
        header.urgency = Urgency.LEAST;
        header.sizeBytes = segmentBytes;
        header.remainingBytes = segmentBytes;
        header.segmentBytes = segmentBytes;
        header.ageNanos = round;
        return header;
    }
}
