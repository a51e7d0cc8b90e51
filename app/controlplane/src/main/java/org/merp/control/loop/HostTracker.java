package org.merp.control.loop;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.merp.control.packet.ParsedFrame;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.SwitchEntry;

/** Learns hosts from their packets at edge ports, and delivers the packets that switches have no route for. */
final class HostTracker {
    /** Bounds the routes that one machine can cause by changing its source address. */
    static final int MAX_ON_PORT = 256;

    private static final long GROUP_MAC_BIT = 1L << 40;

    private final SwitchDiscovery discovery;
    private final Runnable onChange;
    private final Map<Integer, AttachedHost> byIp = new TreeMap<>(Integer::compareUnsigned);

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
            if (host != null && device.ports.containsKey(host.port())) {
                byIp.putIfAbsent(host.ip(), new AttachedHost(host.ip(), host.mac(), device.name, host.port()));
            }
        }
    }

    /** Takes a platform's word for where the hosts are. */
    void setTopology(TopologySnapshot snapshot) {
        byIp.clear();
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
    boolean learn(ParsedFrame.Traffic packet, DiscoveredPort port) {
        if (knows(packet, port)) {
            return true;
        }
        AttachedHost host = sender(packet, port);
        if (!port.isEdge() || !isUnicast(host) || isFull(port, host.ip())) {
            return false;
        }
        byIp.put(host.ip(), host);
        onChange.run();
        return true;
    }

    /** Forgets the hosts whose ports are down or have turned out to lead to switches. */
    void prune() {
        byIp.values().removeIf(host -> !portOf(host).up || portOf(host).isTrunk());
    }

    /** Hands a frame to its host or, if that is unknown, to all. It crosses no trunk, so it cannot loop. */
    void deliver(ParsedFrame.Traffic packet, byte[] frame, DiscoveredPort from) {
        AttachedHost host = byIp.get(packet.destinationIp());
        Stream<DiscoveredPort> ports = Stream.empty();
        if (host != null) {
            ports = Stream.of(portOf(host));
        } else if (from.isEdge()) {
            ports = discovery.ports().filter(DiscoveredPort::isEdge);
        }
        ports.filter(port -> !port.equals(from)).forEach(port -> port.device.emit(port.number, frame));
    }

    DiscoveredPort portOf(AttachedHost host) {
        return discovery.device(host.switchName()).ports.get(host.port());
    }

    private static AttachedHost sender(ParsedFrame.Traffic packet, DiscoveredPort port) {
        return new AttachedHost(packet.sourceIp(), packet.sourceMac(), port.device.name, port.number);
    }

    private boolean isFull(DiscoveredPort port, int ip) {
        Stream<AttachedHost> others = all().stream().filter(host -> host.port() == port.number && host.ip() != ip);
        return others.filter(host -> portOf(host).equals(port)).count() >= MAX_ON_PORT;
    }

    private static boolean isUnicast(AttachedHost host) {
        int firstByte = host.ip() >>> 24;
        return firstByte != 0 && firstByte != 127 && firstByte < 224 && (host.mac() & GROUP_MAC_BIT) == 0;
    }
}
