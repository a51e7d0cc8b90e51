package org.merp.transport.wire;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.merp.core.flow.Rank;

/**
 * The header's bytes, version 1: fixed in length and big-endian, with every field that a switch rewrites in the first
 * 28 bytes. docs/protocol.md has the table. The check is a CRC-32C of the payload and of every field that switches
 * leave alone, so it holds from end to end.
 */
public final class HeaderCodec {
    public static final int BYTES = 60;

    /** This header with those of IPv4 and UDP. */
    public static final int WIRE_BYTES = 20 + 8 + BYTES;

    /** The most bytes in the UTF-8 name that is a SYN's payload. */
    public static final int MAX_NAME_BYTES = 255;

    /** In a name: the end of its text, and the start of a stream's envelope. No UTF-8 has this byte. */
    public static final byte ENVELOPE_MARK = (byte) 0xff;

    /** "MRP" and the version. */
    private static final int MAGIC = 0x4d525001;

    // These share the rank's byte.
    private static final int MARKABLE = 0x80;
    private static final int MARKED = 0x40;

    private static final int RANK_AT = 10;
    private static final int SIZE_AT = 28;
    private static final int CHECK_AT = 56;

    private HeaderCodec() {}

    /**
     * Writes the header into a datagram whose payload is already in place. The datagram is the buffer's remaining
     * bytes, of which the first {@link #BYTES} are the header's. The buffer's position and limit do not move.
     */
    public static void encode(Header header, ByteBuffer datagram) {
        ByteBuffer out = datagram.slice();
        out.putInt(MAGIC).putInt(header.transferId);
        out.put((byte) header.type.code()).put((byte) header.flags);
        int marks = (header.markable ? MARKABLE : 0) | (header.marked ? MARKED : 0);
        out.put((byte) (marks | header.rank.code())).put((byte) header.hops);
        out.putInt(header.urgency);
        out.putInt((int) header.asrKbps).putInt((int) header.esrKbps).putInt((int) header.thetaKbps);
        if (header.type.isAnswer()) {
            out.putInt(header.cumulative).putInt(header.selective);
            out.putShort((short) header.window).putShort((short) header.status.code());
        } else {
            put48(out, header.sizeBytes);
            put48(out, header.remainingBytes);
        }
        put48(out, header.ageNanos);
        out.putShort((short) header.segmentBytes);
        out.putInt((int) header.deadlineMicros).putInt(header.sequence);
        out.putInt(check(datagram.slice()));
    }

    /**
     * Reads the datagram that is the buffer's remaining bytes, without moving its position.
     *
     * @return empty unless the datagram is intact, of this version, and consistent with itself
     */
    public static Optional<Header> decode(ByteBuffer datagram) {
        ByteBuffer in = datagram.slice();
        if (in.remaining() < BYTES || in.getInt() != MAGIC || in.getInt(CHECK_AT) != check(datagram.slice())) {
            return Optional.empty();
        }
        Header header = new Header();
        header.transferId = in.getInt();
        header.type = PacketType.of(in.get());
        if (header.type == null) {
            return Optional.empty();
        }
        header.flags = in.get() & 0xff;
        int rankByte = in.get() & 0xff;
        header.markable = (rankByte & MARKABLE) != 0;
        header.marked = (rankByte & MARKED) != 0;
        header.rank = Rank.behind(rankByte & ~(MARKABLE | MARKED));
        header.hops = in.get() & 0xff;
        header.urgency = in.getInt();
        header.asrKbps = Integer.toUnsignedLong(in.getInt());
        header.esrKbps = Integer.toUnsignedLong(in.getInt());
        header.thetaKbps = Integer.toUnsignedLong(in.getInt());
        if (header.type.isAnswer()) {
            header.cumulative = in.getInt();
            header.selective = in.getInt();
            header.window = in.getShort() & 0xffff;
            header.status = TransferStatus.of(in.getShort() & 0xffff);
        } else {
            header.sizeBytes = get48(in);
            header.remainingBytes = get48(in);
        }
        header.ageNanos = get48(in);
        header.segmentBytes = in.getShort() & 0xffff;
        header.deadlineMicros = Integer.toUnsignedLong(in.getInt());
        header.sequence = in.getInt();
        return isConsistent(header, in.limit() - BYTES) ? Optional.of(header) : Optional.empty();
    }

    /** How many of a name's remaining bytes are text. */
    public static int textBytes(ByteBuffer name) {
        int length = 0;
        while (length < name.remaining() && name.get(name.position() + length) != ENVELOPE_MARK) {
            length++;
        }
        return length;
    }

    private static boolean isConsistent(Header header, int payloadBytes) {
        if (header.segmentBytes == 0 || header.sequence < 0 || header.cumulative < 0) {
            return false;
        }
        if (header.type.isAnswer()) {
            return payloadBytes == 0;
        }
        long segments = Header.segments(header.sizeBytes, header.segmentBytes);
        if (segments > Integer.MAX_VALUE || header.sequence >= segments || header.remainingBytes > header.sizeBytes) {
            return false;
        }
        if (header.isWhole()) {
            int nameBytes = payloadBytes - header.dataBytes();
            return segments == 1 && nameBytes >= 0 && nameBytes <= MAX_NAME_BYTES;
        }
        return header.type == PacketType.SYN ? payloadBytes <= MAX_NAME_BYTES : payloadBytes == header.dataBytes();
    }

    private static int check(ByteBuffer datagram) {
        int end = datagram.limit();
        CRC32C crc = new CRC32C();
        crc.update(datagram.limit(RANK_AT));
        crc.update(datagram.limit(CHECK_AT).position(SIZE_AT));
        crc.update(datagram.limit(end).position(BYTES));
        return (int) crc.getValue();
    }

    private static void put48(ByteBuffer out, long value) {
        out.putShort((short) (value >>> 32)).putInt((int) value);
    }

    private static long get48(ByteBuffer in) {
        return (in.getShort() & 0xffffL) << 32 | Integer.toUnsignedLong(in.getInt());
    }
}
