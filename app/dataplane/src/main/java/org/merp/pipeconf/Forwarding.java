package org.merp.pipeconf;

import com.google.common.hash.Hashing;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.merp.core.flow.FlowKey;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The table entries that say where packets come from and where they go. */
public final class Forwarding {
    /** The most ports that one route spreads over. */
    public static final int MAX_ROUTE_PORTS = P4Names.SPREAD_PORTS.bits() / Byte.SIZE;

    private Forwarding() {}

    public static TableEntry host(int ip, long mac, int port) {
        return new TableEntryBuilder(P4Names.TABLE_HOSTS, P4Names.ACTION_KNOWN_HOST)
                .match(P4Names.HOSTS_PORT, port)
                .match(P4Names.HOSTS_MAC, mac)
                .match(P4Names.HOSTS_IP, Integer.toUnsignedLong(ip))
                .build();
    }

    public static TableEntry trunk(int port) {
        return new TableEntryBuilder(P4Names.TABLE_TRUNKS, P4Names.ACTION_TRUNK)
                .match(P4Names.TRUNKS_PORT, port)
                .build();
    }

    /** To be modified, never inserted: whether a route hashes a sender's label too. It starts without. */
    public static TableEntry labels(boolean used) {
        long mask = used ? (1L << P4Names.USE_LABELS_MASK.bits()) - 1 : 0;
        return new TableEntryBuilder(P4Names.TABLE_PATH_LABELS, P4Names.ACTION_USE_LABELS)
                .param(P4Names.USE_LABELS_MASK, mask)
                .buildDefault();
    }

    /**
     * A route for IPv4 packets to an address and ARP packets that target it.
     *
     * @param ports from 1 to {@link #MAX_ROUTE_PORTS} of them
     * @param switchId any number that differs between switches; the hash's salt comes from it
     */
    public static TableEntry route(int destinationIp, List<Integer> ports, long switchId) {
        if (ports.isEmpty() || ports.size() > MAX_ROUTE_PORTS) {
            throw new IllegalArgumentException("a route has 1 to " + MAX_ROUTE_PORTS + " ports, not " + ports.size());
        }
        BigInteger packed = BigInteger.ZERO;
        for (int i = 0; i < ports.size(); i++) {
            packed = packed.or(BigInteger.valueOf(checked(ports.get(i))).shiftLeft(i * Byte.SIZE));
        }
        TableEntryBuilder row = ports.size() == 1
                ? new TableEntryBuilder(P4Names.TABLE_ROUTES, P4Names.ACTION_FORWARD)
                        .param(P4Names.FORWARD_PORT, packed)
                : new TableEntryBuilder(P4Names.TABLE_ROUTES, P4Names.ACTION_SPREAD)
                        .param(P4Names.SPREAD_SALT, salt(switchId))
                        .param(P4Names.SPREAD_COUNT, ports.size())
                        .param(P4Names.SPREAD_PORTS, packed);
        return row.match(P4Names.ROUTES_DESTINATION_IP, Integer.toUnsignedLong(destinationIp))
                .build();
    }

    /** The ports that a {@link #route} was made with. */
    public static List<Integer> ports(TableEntry route) {
        if (route.getAction().getAction().getActionId() == P4Names.ACTION_FORWARD.id()) {
            return List.of(ByteStrings.param(route, P4Names.FORWARD_PORT).intValue());
        }
        BigInteger packed = ByteStrings.param(route, P4Names.SPREAD_PORTS);
        int count = ByteStrings.param(route, P4Names.SPREAD_COUNT).intValue();
        List<Integer> ports = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            ports.add(packed.shiftRight(i * Byte.SIZE).intValue() & 0xff);
        }
        return ports;
    }

    /** Tofino's ports go beyond {@link Pipeconf#CPU_PORT}, which is no port on any switch. */
    public static TableEntry path(FlowKey flow, int port) {
        if (port <= Pipeconf.CPU_PORT || port >= Pipeconf.NO_PORT) {
            checked(port);
        }
        return new TableEntryBuilder(P4Names.TABLE_FLOW_PATHS, P4Names.ACTION_FOLLOW_PATH)
                .match(P4Names.FLOW_PATHS_SOURCE_IP, Integer.toUnsignedLong(flow.sourceIp()))
                .match(P4Names.FLOW_PATHS_DESTINATION_IP, Integer.toUnsignedLong(flow.destinationIp()))
                .match(P4Names.FLOW_PATHS_SOURCE_PORT, flow.sourcePort())
                .match(P4Names.FLOW_PATHS_DESTINATION_PORT, flow.destinationPort())
                .param(P4Names.FOLLOW_PATH_PORT, port)
                .build();
    }

    static long salt(long switchId) {
        return Integer.toUnsignedLong(Hashing.murmur3_128().hashLong(switchId).asInt() | 1);
    }

    private static int checked(int port) {
        if (port < 0 || port >= Pipeconf.CPU_PORT) {
            throw new IllegalArgumentException("a port is from 0 to " + (Pipeconf.CPU_PORT - 1) + ", not " + port);
        }
        return port;
    }
}
