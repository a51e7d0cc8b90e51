package org.merp.faults.schedule;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.merp.control.packet.FrameCodec;
import org.merp.core.flow.FlowKey;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;

/** An Ethernet frame: ARP, LLDP, or a UDP datagram in IPv4. A host's MAC address is the number of its IPv4 one. */
record VirtualFrame(byte[] bytes) {
    static final int ETHERNET_BYTES = 14;
    static final int DATAGRAM_AT = ETHERNET_BYTES + 20 + 8;

    private static final short IPV4 = 0x0800;
    private static final short ARP = 0x0806;
    private static final int TTL_AT = 22;

    static VirtualFrame of(FlowKey key, Header header, byte[] payload) {
        return new VirtualFrame(FrameCodec.build(key.sourceIp(), key.destinationIp(), key, header, payload));
    }

    /** A gratuitous ARP, with only the fields that a controller reads. */
    static VirtualFrame announcing(int ip) {
        return new VirtualFrame(ByteBuffer.allocate(42)
                .putInt(8, ip)
                .putShort(12, ARP)
                .putInt(28, ip)
                .putInt(38, ip)
                .array());
    }

    boolean isDatagram() {
        return ByteBuffer.wrap(bytes).getShort(12) == IPV4;
    }

    FlowKey key() {
        ByteBuffer frame = ByteBuffer.wrap(bytes);
        return new FlowKey(frame.getInt(26), frame.getInt(30), frame.getChar(34), frame.getChar(36));
    }

    int dscp() {
        return (bytes[15] & 0xff) >> 2;
    }

    void setDscp(int dscp) {
        bytes[15] = (byte) (dscp << 2);
    }

    /** Counts a hop, and returns whether the frame may go on. */
    boolean survivesHop() {
        return --bytes[TTL_AT] > 0;
    }

    /** Empty if the datagram is damaged. */
    Optional<Header> header() {
        return isDatagram() ? HeaderCodec.decode(datagram()) : Optional.empty();
    }

    void setHeader(Header header) {
        HeaderCodec.encode(header, datagram());
    }

    byte[] payload() {
        return Arrays.copyOfRange(bytes, DATAGRAM_AT + HeaderCodec.BYTES, bytes.length);
    }

    VirtualFrame copy() {
        return new VirtualFrame(bytes.clone());
    }

    private ByteBuffer datagram() {
        return ByteBuffer.wrap(bytes, DATAGRAM_AT, bytes.length - DATAGRAM_AT);
    }
}
