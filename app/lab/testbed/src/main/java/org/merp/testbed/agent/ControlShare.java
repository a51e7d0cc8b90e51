package org.merp.testbed.agent;

import java.nio.ByteBuffer;
import org.merp.transport.wire.PacketType;

/** Counts how much of a link's IPv4 bytes went to MERP's control packets, which are all of MERP's but DATA. */
final class ControlShare {
    private static final int UDP = 17;
    private static final int UDP_HEADER_BYTES = 8;
    private static final int FRAGMENT_OFFSET_MASK = 0x1fff;

    /** "MRP", which a version follows. */
    private static final int MAGIC = 0x4d5250;

    private static final int TYPE_AT = 8;

    private long allBytes;
    private long controlBytes;

    /** @param ip the first bytes of a packet, from its IPv4 header on */
    void add(ByteBuffer ip) {
        int bytes = ip.getChar(2);
        allBytes += bytes;
        controlBytes += isControl(ip, bytes) ? bytes : 0;
    }

    /** 0 if the link carried nothing. */
    long perMille() {
        return allBytes == 0 ? 0 : Math.round(1000.0 * controlBytes / allBytes);
    }

    private static boolean isControl(ByteBuffer ip, int bytes) {
        int merpAt = (ip.get(0) & 0xf) * 4 + UDP_HEADER_BYTES;
        return ip.get(9) == UDP
                && (ip.getChar(6) & FRAGMENT_OFFSET_MASK) == 0
                && merpAt + TYPE_AT < Math.min(bytes, ip.limit())
                && ip.getInt(merpAt) >>> 8 == MAGIC
                && ip.get(merpAt + TYPE_AT) != PacketType.DATA.code();
    }
}
