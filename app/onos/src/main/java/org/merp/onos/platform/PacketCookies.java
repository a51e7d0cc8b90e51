package org.merp.onos.platform;

import org.onosproject.core.ApplicationId;
import org.onosproject.net.packet.InboundPacket;

/** Tells why a packet came: a switch had no route for it, it is news of a port, or else it is a copy. */
public final class PacketCookies {
    /** Between ONOS's application id and its hash of the rule. */
    public static final long UNROUTED = 1L << 32;

    public static final long PORT_DOWN = 1L << 33;

    private static final int APP_ID_SHIFT = 48;

    private PacketCookies() {}

    /** For an OpenFlow rule that sends ONOS the packets of a type that have no route. */
    public static long unrouted(ApplicationId app, long etherType) {
        return (long) app.id() << APP_ID_SHIFT | UNROUTED | etherType;
    }

    /** Whether another app's rule in an OpenFlow switch sent it. */
    public static boolean isOtherApps(InboundPacket packet, ApplicationId app) {
        short sender = (short) (packet.cookie().orElse(0L) >>> APP_ID_SHIFT);
        return sender != 0 && sender != app.id();
    }

    public static boolean isUnrouted(InboundPacket packet) {
        return (packet.cookie().orElse(0L) & UNROUTED) != 0;
    }

    public static boolean isPortDown(InboundPacket packet) {
        return packet.cookie().orElse(0L) == PORT_DOWN;
    }
}
