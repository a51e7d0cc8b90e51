package org.merp.pipeconf;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.merp.core.flow.FlowKey;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;

/** An Ethernet frame of IPv4 and UDP, whose checksums are computed from scratch. */
final class TestFrame {
    static final long SOURCE_MAC = 0x0200_0000_0001L;
    static final int IP_AT = 14;
    static final int IP_CHECKSUM_AT = 24;
    static final int UDP_AT = 34;
    static final int UDP_CHECKSUM_AT = 40;
    static final int PAYLOAD_AT = 42;

    private static final int UDP = 17;

    FlowKey flow;
    byte[] payload;
    int ticks;
    int dscp;
    int ecn;
    int id;
    int fragment;
    int protocol = UDP;
    boolean checksummed = true;

    TestFrame(FlowKey flow, byte[] payload) {
        this.flow = flow;
        this.payload = payload;
    }

    TestFrame(FlowKey flow, Header header) {
        this(flow, datagram(header));
        dscp = header.dscp();
    }

    /** Host N has the address 10.0.0.N. */
    static int ip(int host) {
        return 0x0a000000 + host;
    }

    static FlowKey flowTo(int host, int sourcePort) {
        return new FlowKey(ip(1), ip(host), sourcePort, 7000);
    }

    /** A packet of a 1 MB flow, as a sender on a 10 Gbit/s link would write it. Only DATA claims. */
    static Header header(PacketType type, int urgency) {
        Header header = new Header();
        header.type = type;
        header.flags = type == PacketType.DATA ? Header.CLAIM : 0;
        header.urgency = urgency;
        header.asrKbps = 9_990_000;
        header.thetaKbps = 8_000_000;
        header.segmentBytes = 21;
        header.sizeBytes = 1_000_000;
        return header;
    }

    static byte[] datagram(Header header) {
        byte[] datagram = new byte[HeaderCodec.BYTES + header.dataBytes()];
        for (int i = HeaderCodec.BYTES; i < datagram.length; i++) {
            datagram[i] = (byte) (i * 37);
        }
        HeaderCodec.encode(header, ByteBuffer.wrap(datagram));
        return datagram;
    }

    static ByteBuffer bytes(String frame) {
        return ByteBuffer.wrap(HexFormat.of().parseHex(frame));
    }

    static Header headerOf(String frame) {
        return HeaderCodec.decode(bytes(frame).position(PAYLOAD_AT)).orElseThrow();
    }

    static int dscpOf(String frame) {
        return (bytes(frame).get(IP_AT + 1) & 0xff) >> 2;
    }

    /** The ones' complement sum of the IPv4 header, which is 0xffff if it is intact. */
    static int ipSum(ByteBuffer frame) {
        return sum(frame, IP_AT, UDP_AT, 0);
    }

    /** The same for UDP, with its pseudo-header. */
    static int udpSum(ByteBuffer frame) {
        return sum(frame, UDP_AT - 8, frame.limit(), UDP + frame.limit() - UDP_AT);
    }

    String hex() {
        ByteBuffer out = ByteBuffer.allocate(PAYLOAD_AT + payload.length);
        out.putShort((short) 0x0200).putInt(ticks);
        out.putShort((short) (SOURCE_MAC >> 32)).putInt((int) SOURCE_MAC).putShort((short) 0x0800);
        out.put((byte) 0x45).put((byte) (dscp << 2 | ecn)).putShort((short) (out.limit() - IP_AT));
        out.putShort((short) id).putShort((short) fragment).put((byte) 64).put((byte) protocol);
        out.putShort((short) 0).putInt(flow.sourceIp()).putInt(flow.destinationIp());
        out.putShort((short) flow.sourcePort()).putShort((short) flow.destinationPort());
        out.putShort((short) (out.limit() - UDP_AT)).putShort((short) 0).put(payload);
        out.putShort(IP_CHECKSUM_AT, (short) ~ipSum(out));
        if (checksummed) {
            short checksum = (short) ~udpSum(out);
            out.putShort(UDP_CHECKSUM_AT, checksum == 0 ? -1 : checksum);
        }
        return HexFormat.of().formatHex(out.array());
    }

    private static int sum(ByteBuffer bytes, int from, int to, int start) {
        int sum = start;
        for (int i = from; i < to; i++) {
            sum += (bytes.get(i) & 0xff) << (i % 2 == 0 ? 8 : 0);
        }
        return (sum - 1) % 0xffff + 1;
    }
}
