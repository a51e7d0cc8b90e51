package org.merp.controller.packet;

import java.nio.charset.StandardCharsets;
import org.merp.core.flow.FlowKey;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;

/** Builds what a sender's reports look like on the wire. Host n has the address 10.0.0.n and the MAC n. */
public final class Reports {
    public static final int SEGMENT_BYTES = 1500 - HeaderCodec.WIRE_BYTES;

    private Reports() {}

    public static int ip(int host) {
        return 10 << 24 | host;
    }

    public static FlowKey key(int from, int to, int sourcePort) {
        return new FlowKey(ip(from), ip(to), sourcePort, 7000);
    }

    public static byte[] frame(FlowKey key, PacketType type, long sizeBytes, String name) {
        Header header = new Header();
        header.type = type;
        header.flags = Header.REPORT;
        header.transferId = key.sourcePort();
        header.sizeBytes = sizeBytes;
        header.remainingBytes = sizeBytes;
        header.segmentBytes = SEGMENT_BYTES;
        header.asrKbps = Header.MAX_KBPS;
        header.thetaKbps = Header.MAX_KBPS;
        return Frames.build(
                key.sourceIp() & 0xffffff,
                key.destinationIp() & 0xffffff,
                key,
                header,
                name.getBytes(StandardCharsets.UTF_8));
    }
}
