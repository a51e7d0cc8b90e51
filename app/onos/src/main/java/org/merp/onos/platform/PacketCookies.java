package org.merp.onos.platform;

import org.onosproject.net.packet.InboundPacket;

/** Tells a packet that a switch had no route for from a copy of one that it has forwarded. */
public final class PacketCookies {
    /** Between ONOS's application id and its hash of the rule. */
    public static final long UNROUTED = 1L << 32;

    private PacketCookies() {}

    public static boolean isUnrouted(InboundPacket packet) {
        return (packet.cookie().orElse(0L) & UNROUTED) != 0;
    }
}
