package org.merp.control.loop;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.control.packet.FrameCodec;
import org.merp.control.packet.ParsedFrame;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.SwitchEntry;

/** Learns hosts from their packets at edge ports, and delivers the packets that switches have no route for. */
final class HostTracker {
    /** Bounds the routes that one machine can cause by changing its source address. */
    static final int MAX_ON_PORT = 256;

    /** Bounds the rewriting of routes for a gateway that has more addresses behind it than its port may have. */
    private static final long REPLACEMENT_NANOS = 1_000_000_000;

    private static final long GROUP_MAC_BIT = 1L << 40;

    private final SwitchDiscovery discovery;
    private final Runnable onChange;
    private final Map<Integer, AttachedHost> byIp = new TreeMap<>(Integer::compareUnsigned);
    private final FloodHistory floods = new FloodHistory();

    /** The hosts whose MAC address already had another on their port, as those behind a gateway do. Oldest first. */
    private final Set<AttachedHost> further = new LinkedHashSet<>();

    private long nextReplacementNanos;

    HostTracker(SwitchDiscovery discovery, Runnable onChange) {
        this.discovery = discovery;
        this.onChange = onChange;
    }

    /** In order of address. */
    Collection<AttachedHost> all() {
        return byIp.values();
    }

    Optional<AttachedHost> find(int ip) {
        return Optional.ofNullable(byIp.get(ip));
    }

    /** Takes over the hosts that an earlier controller left in a switch. With routes in place they might never ARP. */
    void inherit(ManagedSwitch device, List<SwitchEntry> installed) {
        for (SwitchEntry entry : installed) {
            HostEntry host = entry instanceof HostEntry ? (HostEntry) entry : null;
            if (host != null && device.ports.containsKey(host.port()) && !byIp.containsKey(host.ip())) {
                add(new AttachedHost(host.ip(), host.mac(), device.name, host.port()));
            }
        }
    }

    /** Takes a platform's word for where the hosts are. */
    void setTopology(TopologySnapshot snapshot) {
        byIp.clear();
        further.clear();
        snapshot.hosts().stream()
                .filter(host -> isUnicast(host)
                        && discovery.port(host.switchName(), host.port()).isPresent())
                .forEach(host -> byIp.put(host.ip(), host));
    }

    /** Whether a packet came straight from a known host. */
    boolean knows(ParsedFrame.Traffic packet, DiscoveredPort port) {
        return sender(packet, port).equals(byIp.get(packet.sourceIp()));
    }

    /** Learns a packet's sender, and returns whether the packet came straight from that host. */
    boolean learn(ParsedFrame.Traffic packet, DiscoveredPort port, long nowNanos) {
        if (knows(packet, port)) {
            return true;
        }
        AttachedHost host = sender(packet, port);
        if (!port.isEdge() || !isUnicast(host) || !makeRoom(host, nowNanos)) {
            return false;
        }
        add(host);
        onChange.run();
        return true;
    }

    /** Forgets the hosts whose ports are down, are forgotten, or have turned out to lead to switches. */
    void prune() {
        byIp.values()
                .removeIf(host -> discovery
                        .port(host.switchName(), host.port())
                        .filter(port -> port.up && !port.isTrunk())
                        .isEmpty());
        further.removeIf(host -> !host.equals(byIp.get(host.ip())));
    }

    /** Whether a frame is only one that {@link #deliver} has flooded, come back. It tells nothing of its sender. */
    boolean isReflection(byte[] frame, DiscoveredPort at, long nowNanos) {
        return floods.isReflection(frame, at, nowNanos);
    }

    /**
     * Hands a frame to the host that has its IPv4 address, or else to the one that has its MAC address, as a gateway
     * does. If neither is known it goes to all, but across no trunk.
     */
    void deliver(ParsedFrame.Traffic packet, byte[] frame, DiscoveredPort from, long nowNanos) {
        long mac = FrameCodec.destinationMac(frame);
        List<DiscoveredPort> ports = find(packet.destinationIp())
                .map(Stream::of)
                .orElseGet(() -> all().stream().filter(host -> host.mac() == mac))
                .map(this::portOf)
                .distinct()
                .collect(Collectors.toList());
        if (ports.isEmpty() && from.isEdge()) {
            Set<DiscoveredPort> spared = floods.flood(frame, from, nowNanos);
            ports = discovery
                    .ports()
                    .filter(port -> port.isEdge() && !spared.contains(port))
                    .collect(Collectors.toList());
        }
        ports.stream().filter(port -> !port.equals(from)).forEach(port -> port.device.emit(port.number, frame));
    }

    DiscoveredPort portOf(AttachedHost host) {
        return discovery.device(host.switchName()).ports.get(host.port());
    }

    private static AttachedHost sender(ParsedFrame.Traffic packet, DiscoveredPort port) {
        return new AttachedHost(packet.sourceIp(), packet.sourceMac(), port.device.name, port.number);
    }

    private void add(AttachedHost host) {
        if (isFurther(host)) {
            further.add(host);
        }
        further.remove(byIp.put(host.ip(), host));
    }

    /** On a full port the oldest further address gives way: at once to a new machine, and now and then to its like. */
    private boolean makeRoom(AttachedHost host, long nowNanos) {
        if (neighbours(host).count() < MAX_ON_PORT) {
            return true;
        }
        Optional<AttachedHost> oldest =
                further.stream().filter(other -> sharePort(host, other)).findFirst();
        if (oldest.isEmpty() || (isFurther(host) && nowNanos < nextReplacementNanos)) {
            return false;
        }
        nextReplacementNanos = nowNanos + REPLACEMENT_NANOS;
        further.remove(byIp.remove(oldest.get().ip()));
        return true;
    }

    private boolean isFurther(AttachedHost host) {
        return neighbours(host).anyMatch(other -> other.mac() == host.mac());
    }

    private Stream<AttachedHost> neighbours(AttachedHost host) {
        return all().stream().filter(other -> sharePort(host, other) && other.ip() != host.ip());
    }

    private static boolean sharePort(AttachedHost one, AttachedHost other) {
        return one.port() == other.port() && one.switchName().equals(other.switchName());
    }

    private static boolean isUnicast(AttachedHost host) {
        int firstByte = host.ip() >>> 24;
        return firstByte != 0 && firstByte != 127 && firstByte < 224 && (host.mac() & GROUP_MAC_BIT) == 0;
    }
}
