package org.merp.onos.platform;

import org.onosproject.net.packet.InboundPacket;

/** Tells why a packet came: a switch had no route for it, it is news of a port, or else it is a copy. */
public final class PacketCookies {
    /** Between ONOS's application id and its hash of the rule. */
    public static final long UNROUTED = 1L << 32;

    public static final long PORT_DOWN = 1L << 33;

    private PacketCookies() {}

    public static boolean isUnrouted(InboundPacket packet) {
        return (packet.cookie().orElse(0L) & UNROUTED) != 0;
    }

    public static boolean isPortDown(InboundPacket packet) {
        return packet.cookie().orElse(0L) == PORT_DOWN;
    }
}
