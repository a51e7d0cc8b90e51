package org.merp.controller.packet;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;
import org.onlab.packet.ARP;
import org.onlab.packet.Data;
import org.onlab.packet.DeserializationException;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPacket;
import org.onlab.packet.IPv4;
import org.onlab.packet.LLDP;
import org.onlab.packet.MacAddress;
import org.onlab.packet.UDP;

/** Parses the frames that reach the controller, and builds MERP packets. */
public final class Frames {
    private static final byte TTL = 64;
    private static final byte DONT_FRAGMENT = 2;
    private static final Set<PacketType> REPORTED = EnumSet.of(PacketType.SYN, PacketType.DET, PacketType.FIN);

    private Frames() {}

    /** Takes any bytes at all. */
    public static Packet parse(byte[] frame, Probes probes) {
        try {
            Ethernet ethernet = Ethernet.deserializer().deserialize(frame, 0, frame.length);
            IPacket payload = ethernet.getPayload();
            if (payload instanceof LLDP lldp) {
                return probes.read(lldp);
            }
            if (payload instanceof ARP arp) {
                return new Packet.Traffic(
                        ethernet.getSourceMAC().toLong(),
                        IPv4.toIPv4Address(arp.getSenderProtocolAddress()),
                        IPv4.toIPv4Address(arp.getTargetProtocolAddress()));
            }
            return payload instanceof IPv4 ip ? parse(ethernet, ip) : new Packet.Foreign();
        } catch (DeserializationException | RuntimeException unreadable) {
            // The parsers trust some length fields, and then fail with whatever the JDK throws.
            return new Packet.Malformed();
        }
    }

    /** A MERP packet with the DSCP that its header asks for, and valid IPv4 and UDP checksums. */
    public static byte[] build(long sourceMac, long destinationMac, FlowKey key, Header header, byte[] payload) {
        ByteBuffer datagram = ByteBuffer.allocate(HeaderCodec.BYTES + payload.length);
        datagram.put(HeaderCodec.BYTES, payload);
        HeaderCodec.encode(header, datagram);
        UDP udp = new UDP().setSourcePort(key.sourcePort()).setDestinationPort(key.destinationPort());
        udp.setPayload(new Data(datagram.array()));
        IPv4 ip = new IPv4()
                .setSourceAddress(key.sourceIp())
                .setDestinationAddress(key.destinationIp())
                .setDscp((byte) header.dscp())
                .setFlags(DONT_FRAGMENT)
                .setTtl(TTL)
                .setProtocol(IPv4.PROTOCOL_UDP);
        ip.setPayload(udp);
        return new Ethernet()
                .setSourceMACAddress(MacAddress.valueOf(sourceMac))
                .setDestinationMACAddress(MacAddress.valueOf(destinationMac))
                .setEtherType(Ethernet.TYPE_IPV4)
                .setPayload(ip)
                .serialize();
    }

    private static Packet parse(Ethernet ethernet, IPv4 ip) {
        Packet.Traffic traffic =
                new Packet.Traffic(ethernet.getSourceMAC().toLong(), ip.getSourceAddress(), ip.getDestinationAddress());
        if (ip.getDscp() != Priority.REPORT_DSCP || !(ip.getPayload() instanceof UDP udp)) {
            return traffic;
        }
        byte[] datagram = udp.getPayload().serialize();
        Optional<Header> header = HeaderCodec.decode(ByteBuffer.wrap(datagram));
        if (header.isEmpty() || !REPORTED.contains(header.get().type)) {
            return new Packet.Malformed();
        }
        FlowKey key =
                new FlowKey(traffic.sourceIp(), traffic.destinationIp(), udp.getSourcePort(), udp.getDestinationPort());
        String name =
                new String(datagram, HeaderCodec.BYTES, datagram.length - HeaderCodec.BYTES, StandardCharsets.UTF_8);
        return new Packet.Report(traffic, ethernet.getDestinationMAC().toLong(), key, header.get(), name);
    }
}
