package org.merp.control.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.merp.control.device.SwitchPort;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.transport.wire.PacketType;
import org.onlab.packet.ARP;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onlab.packet.MacAddress;

/**
 * A controller and fake switches in virtual time: leaves l1 to l3 under spines s1 and s2, with hosts 1 and 2 on l1, 3
 * and 4 on l2, and 5 and 6 on l3.
 */
final class ControlPlaneRig {
    static final long RATE_BPS = 100_000_000;
    static final int HOSTS = 6;

    record Write(String switchName, SwitchEntry entry) {}

    final Network cabling;
    final Map<String, FakeSwitch> connections = new HashMap<>();
    final List<Write> writes = new ArrayList<>();
    final List<TopologyCounts> announced = new ArrayList<>();
    ControlPlane controller;
    long nowNanos;

    private final boolean fastPath;
    private final Map<String, Map<Object, SwitchEntry>> tables = new TreeMap<>();
    private final Map<String, List<byte[]>> inboxes = new HashMap<>();
    private final Set<Link> cut = new HashSet<>();

    ControlPlaneRig(boolean fastPath) {
        this.fastPath = fastPath;
        Network.Builder builder = Network.builder().addSwitch("s1").addSwitch("s2");
        for (String leaf : List.of("l1", "l2", "l3")) {
            builder.addSwitch(leaf).connect(leaf, "s1", RATE_BPS, 0).connect(leaf, "s2", RATE_BPS, 0);
        }
        for (int host = 1; host <= HOSTS; host++) {
            builder.addHost(name(host)).connect(name(host), "l" + (host + 1) / 2, RATE_BPS, 0);
            inboxes.put(name(host), new ArrayList<>());
        }
        cabling = builder.build();
        cabling.switches().forEach(name -> tables.put(name, new HashMap<>()));
        restart();
    }

    /** With every switch connected and every host known. */
    static ControlPlaneRig discovered(boolean fastPath) {
        ControlPlaneRig bench = new ControlPlaneRig(fastPath);
        bench.connectAll();
        for (int host = 1; host <= HOSTS; host++) {
            bench.send(host, arp(host, host), false);
        }
        bench.run(10);
        bench.writes.clear();
        bench.inboxes.values().forEach(List::clear);
        return bench;
    }

    static String name(int host) {
        return "10.0.0." + host;
    }

    static byte[] arp(int from, int target) {
        byte[] mac = MacAddress.valueOf(from).toBytes();
        return ARP.buildArpRequest(
                        mac,
                        IPv4.toIPv4AddressBytes(ReportFrames.ip(from)),
                        IPv4.toIPv4AddressBytes(ReportFrames.ip(target)),
                        Ethernet.VLAN_UNTAGGED)
                .serialize();
    }

    /** A new controller, to which no switch is connected. */
    void restart() {
        connections.clear();
        announced.clear();
        controller = new ControlPlane(
                SchedulerSettings.defaults(),
                OptionalLong.of(RATE_BPS),
                false,
                () -> nowNanos,
                () -> {},
                announced::add);
    }

    void connectAll() {
        cabling.switches().forEach(this::connect);
        run(600);
    }

    void connect(String name) {
        FakeSwitch connection = new FakeSwitch(
                name.hashCode(),
                name,
                fastPath,
                tables.get(name),
                entry -> writes.add(new Write(name, entry)),
                (port, frame) -> carry(link(name, port), frame));
        connections.put(name, connection);
        List<SwitchPort> ports = cabling.linksFrom(name).stream()
                .map(link -> new SwitchPort(link.fromPort(), true, 10_000_000_000L))
                .toList();
        controller.connected(connection, ports, List.copyOf(connection.table.values()));
    }

    void disconnect(String name) {
        controller.disconnected(connections.remove(name));
    }

    /** Takes a cable down or up, and tells the controller only if asked. */
    void setCable(String a, String b, boolean up, boolean portStatus) {
        Link link = cabling.linksFrom(a).stream()
                .filter(any -> any.to().equals(b))
                .findAny()
                .orElseThrow();
        for (Link direction : List.of(link, link.reverse())) {
            if (up) {
                cut.remove(direction);
            } else {
                cut.add(direction);
            }
            if (portStatus && connections.containsKey(direction.from())) {
                controller.portChanged(connections.get(direction.from()), new SwitchPort(direction.fromPort(), up, 0));
            }
        }
    }

    /** A frame from a host's port reaches the controller. */
    void send(int host, byte[] frame, boolean forwarded) {
        Link link = cabling.linksFrom(name(host)).get(0);
        controller.received(connections.get(link.to()), link.toPort(), frame, forwarded);
    }

    void report(FlowKey key, PacketType type, long sizeBytes) {
        send(key.sourceIp() & 0xff, ReportFrames.frame(key, type, sizeBytes, ""), true);
    }

    /** Steps the controller as its thread would. With 0 it only handles what is queued. */
    void run(long millis) {
        long endNanos = nowNanos + millis * 1_000_000;
        while (true) {
            long dueNanos = controller.step();
            if (!controller.hasEvents()) {
                nowNanos = Math.min(endNanos, dueNanos);
                if (dueNanos > endNanos) {
                    return;
                }
            }
        }
    }

    TopologyCounts census() {
        return announced.get(announced.size() - 1);
    }

    /** The frames but for probes that a host has got. */
    List<byte[]> inbox(int host) {
        return inboxes.get(name(host));
    }

    Map<Object, SwitchEntry> table(String name) {
        return tables.get(name);
    }

    /** Every walk that the switches' entries allow a flow. One that ends at a switch is a loss, or a loop. */
    List<String> walks(FlowKey flow) {
        return walks(
                flow, cabling.linksFrom(name(flow.sourceIp() & 0xff)).get(0).to(), 6);
    }

    void assertAllHostsConnected() {
        for (int from = 1; from <= HOSTS; from++) {
            for (int to = 1; to <= HOSTS; to++) {
                String destination = name(to);
                assertThat(walks(ReportFrames.key(from, to, 1))).allMatch(walk -> walk.endsWith(destination));
            }
        }
    }

    private List<String> walks(FlowKey flow, String node, int hopsLeft) {
        if (cabling.isHost(node) || hopsLeft == 0) {
            return List.of(node);
        }
        List<Integer> ports;
        if (table(node).get(new PathEntry(flow, 0).key()) instanceof PathEntry path) {
            ports = List.of(path.port());
        } else if (table(node).get(new RouteEntry(flow.destinationIp(), List.of()).key()) instanceof RouteEntry route) {
            ports = route.ports();
        } else {
            return List.of(node);
        }
        return ports.stream()
                .map(port -> link(node, port))
                .flatMap(link -> cut.contains(link)
                        ? Stream.of(node)
                        : walks(flow, link.to(), hopsLeft - 1).stream().map(rest -> node + ">" + rest))
                .toList();
    }

    private Link link(String name, int port) {
        return cabling.linksFrom(name).get(port - 1);
    }

    private void carry(Link link, byte[] frame) {
        if (cut.contains(link)) {
            return;
        }
        if (connections.containsKey(link.to())) {
            controller.received(connections.get(link.to()), link.toPort(), frame, false);
        } else if (cabling.isHost(link.to()) && !isProbe(frame)) {
            inboxes.get(link.to()).add(frame);
        }
    }

    static boolean isProbe(byte[] frame) {
        short type = ByteBuffer.wrap(frame).getShort(12);
        return type == Ethernet.TYPE_LLDP || type == Ethernet.TYPE_BSN;
    }
}
