package org.merp.control.packet;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;

/**
 * Parses the frames that reach the controller, and builds MERP packets. ONOS's packet library will not do here: it
 * loses a carry in some checksums, and refuses datagrams on the ports of protocols that it knows.
 */
public final class FrameCodec {
    private static final short IPV4 = 0x0800;
    private static final short ARP = 0x0806;
    private static final byte UDP = 17;
    private static final int ETHERNET_BYTES = 14;
    private static final int IP_BYTES = 20;
    private static final int UDP_BYTES = 8;
    private static final byte VERSION_AND_LENGTH = 0x45;
    private static final short DONT_FRAGMENT = 0x4000;
    private static final byte TTL = 64;
    private static final Set<PacketType> REPORTED = EnumSet.of(PacketType.SYN, PacketType.DET, PacketType.FIN);

    private FrameCodec() {}

    /** Takes any bytes at all. */
    public static ParsedFrame parse(byte[] bytes, LldpProbes probes) {
        ByteBuffer frame = ByteBuffer.wrap(bytes);
        try {
            ByteBuffer body = slice(frame, ETHERNET_BYTES, bytes.length - ETHERNET_BYTES);
            short etherType = frame.getShort(12);
            if (etherType == IPV4) {
                return parseIp(mac(frame, 6), mac(frame, 0), body);
            }
            if (etherType == ARP) {
                return new ParsedFrame.Traffic(mac(frame, 6), body.getInt(14), body.getInt(24));
            }
            boolean probe = etherType == LldpProbes.ETHER_TYPE || etherType == LldpProbes.BROADCAST_ETHER_TYPE;
            return probe ? probes.read(frame) : new ParsedFrame.Foreign();
        } catch (IndexOutOfBoundsException cutShort) {
            return new ParsedFrame.Malformed();
        }
    }

    /** Takes a frame that has been parsed as traffic or as a report. */
    public static long destinationMac(byte[] frame) {
        return mac(ByteBuffer.wrap(frame), 0);
    }

    /** Takes a frame that has been parsed as a report. One with no checksum is not wrong. */
    public static boolean hasWrongUdpChecksum(byte[] frame) {
        ByteBuffer ip = slice(ByteBuffer.wrap(frame), ETHERNET_BYTES, frame.length - ETHERNET_BYTES);
        int udpAt = (ip.get(0) & 0xf) * Integer.BYTES;
        ByteBuffer udp = slice(ip, udpAt, ip.getChar(udpAt + 4));
        return udp.getShort(6) != 0 && udpChecksum(ip, udp) != 0;
    }

    /** A MERP packet with the DSCP that its header asks for, and valid IPv4 and UDP checksums. */
    public static byte[] build(long sourceMac, long destinationMac, FlowKey key, Header header, byte[] payload) {
        int udpBytes = UDP_BYTES + HeaderCodec.BYTES + payload.length;
        byte[] bytes = new byte[ETHERNET_BYTES + IP_BYTES + udpBytes];
        ByteBuffer frame = ethernet(bytes, sourceMac, destinationMac, IPV4);

        ByteBuffer ip = slice(frame, ETHERNET_BYTES, IP_BYTES);
        ip.put(VERSION_AND_LENGTH).put((byte) (header.dscp() << 2)).putShort((short) (IP_BYTES + udpBytes));
        ip.putShort((short) 0).putShort(DONT_FRAGMENT).put(TTL).put(UDP).putShort((short) 0);
        ip.putInt(key.sourceIp()).putInt(key.destinationIp());
        ip.putShort(10, checksum(sum(ip)));

        ByteBuffer udp = slice(frame, ETHERNET_BYTES + IP_BYTES, udpBytes);
        udp.putShort((short) key.sourcePort()).putShort((short) key.destinationPort());
        udp.putShort((short) udpBytes).putShort((short) 0);
        System.arraycopy(payload, 0, bytes, bytes.length - payload.length, payload.length);
        HeaderCodec.encode(header, udp);
        short checksum = udpChecksum(ip, udp);
        // Zero would mean that there is no checksum.
        udp.putShort(6, checksum == 0 ? (short) 0xffff : checksum);
        return bytes;
    }

    /** Writes a frame's Ethernet header, and returns a buffer that stands after it. */
    static ByteBuffer ethernet(byte[] bytes, long sourceMac, long destinationMac, short etherType) {
        ByteBuffer frame = ByteBuffer.wrap(bytes);
        frame.putShort((short) (destinationMac >>> 32)).putInt((int) destinationMac);
        return frame.putShort((short) (sourceMac >>> 32))
                .putInt((int) sourceMac)
                .putShort(etherType);
    }

    private static ParsedFrame parseIp(long sourceMac, long destinationMac, ByteBuffer ip) {
        ParsedFrame.Traffic traffic = new ParsedFrame.Traffic(sourceMac, ip.getInt(12), ip.getInt(16));
        // An OpenFlow switch knows a report by its DSCP. A P4 switch goes by the flag, whatever the DSCP.
        boolean marked = (ip.get(1) & 0xff) >> 2 == Priority.REPORT_DSCP && ip.get(9) == UDP;
        int udpAt = (ip.get(0) & 0xf) * Integer.BYTES;
        ByteBuffer datagram = datagram(ip, udpAt);
        Optional<Header> header = HeaderCodec.decode(datagram)
                .filter(any -> REPORTED.contains(any.type) && (marked || any.has(Header.REPORT)));
        if (header.isEmpty()) {
            return marked ? new ParsedFrame.Malformed() : traffic;
        }
        FlowKey key =
                new FlowKey(traffic.sourceIp(), traffic.destinationIp(), ip.getChar(udpAt), ip.getChar(udpAt + 2));
        datagram.position(HeaderCodec.BYTES);
        String name = StandardCharsets.UTF_8
                .decode(datagram.limit(HeaderCodec.BYTES + HeaderCodec.textBytes(datagram)))
                .toString();
        return new ParsedFrame.Report(traffic, destinationMac, key, header.get(), name);
    }

    /** Empty unless the packet holds the whole of a UDP datagram. */
    private static ByteBuffer datagram(ByteBuffer ip, int udpAt) {
        int udpBytes = ip.get(9) == UDP && udpAt + UDP_BYTES <= ip.limit() ? ip.getChar(udpAt + 4) : 0;
        boolean whole = udpBytes >= UDP_BYTES && udpAt + udpBytes <= ip.limit();
        return whole ? slice(ip, udpAt + UDP_BYTES, udpBytes - UDP_BYTES) : ByteBuffer.allocate(0);
    }

    private static ByteBuffer slice(ByteBuffer whole, int at, int lengthBytes) {
        Objects.checkFromIndexSize(at, lengthBytes, whole.limit());
        return whole.duplicate().limit(at + lengthBytes).position(at).slice();
    }

    private static long mac(ByteBuffer frame, int at) {
        return frame.getLong(at) >>> 16;
    }

    private static short udpChecksum(ByteBuffer ip, ByteBuffer udp) {
        return checksum(sum(slice(ip, 12, 2 * Integer.BYTES)) + UDP + udp.limit() + sum(udp));
    }

    /** Of the buffer's 16-bit words, from its start to its limit. */
    private static long sum(ByteBuffer words) {
        long sum = 0;
        for (int i = 0; i < words.limit(); i++) {
            sum += (long) (words.get(i) & 0xff) << (i % 2 == 0 ? Byte.SIZE : 0);
        }
        return sum;
    }

    private static short checksum(long sum) {
        return sum > 0xffff ? checksum((sum & 0xffff) + (sum >>> 16)) : (short) ~sum;
    }
}
