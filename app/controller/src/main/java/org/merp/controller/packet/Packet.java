package org.merp.controller.packet;

import org.merp.core.flow.FlowKey;
import org.merp.transport.wire.Header;

/** A frame that a switch sent to the controller, parsed. */
public sealed interface Packet {
    /** One of this controller's link probes, with the switch and port that it left by. */
    record Probe(long switchId, int port) implements Packet {}

    /** An ARP or IPv4 packet. For ARP the addresses are the sender's and the target's. */
    record Traffic(long sourceMac, int sourceIp, int destinationIp) implements Packet {}

    /**
     * A flow's SYN, DET or FIN, marked for the controller.
     *
     * @param name empty but in a SYN
     */
    record Report(Traffic traffic, long destinationMac, FlowKey key, Header header, String name) implements Packet {}

    /** Well formed, but of no interest: another protocol, or somebody else's LLDP. */
    record Foreign() implements Packet {}

    /** Cut short, or marked as a report without being one. */
    record Malformed() implements Packet {}
}
