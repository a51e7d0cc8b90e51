package org.merp.testbed.agent;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.merp.linux.PacketSocket;
import org.merp.testbed.traffic.EmulatedHost;
import org.merp.testbed.traffic.FlowDelivery;

/** Captures the packets on the watched link, and works out whose they were. */
final class LinkTap {
    private static final int IPV4 = 0x0800;

    private record Ends(int sourceIp, int destinationIp, int sourcePort) {}

    private record Seen(Ends ends, long atNanos, int wireBytes) {}

    private final AgentJob.Watch watch;
    private final Instant traceStart;
    private final PacketSocket socket;
    private final List<Seen> seen = new ArrayList<>();
    private final ControlShare control = new ControlShare();

    LinkTap(AgentJob.Watch watch, long traceStartNanos) {
        this.watch = watch;
        socket = new PacketSocket(watch.port());
        socket.listen();
        traceStart = Instant.now().plusNanos(traceStartNanos - System.nanoTime());
    }

    /** Call it often enough that the socket's buffer does not fill. */
    void drain() {
        for (Optional<PacketSocket.Packet> next = socket.poll(); next.isPresent(); next = socket.poll()) {
            PacketSocket.Packet packet = next.get();
            long atNanos = Duration.between(traceStart, packet.at()).toNanos();
            if (atNanos < 0 || packet.outgoing() != watch.outgoing() || packet.ethertype() != IPV4) {
                continue;
            }
            ByteBuffer ip = packet.head();
            control.add(ip);
            if (atNanos >= watch.fromNanos() && atNanos < watch.untilNanos()) {
                Ends ends = new Ends(ip.getInt(12), ip.getInt(16), ip.getChar((ip.get(0) & 0xf) * 4));
                seen.add(new Seen(ends, atNanos, ip.getChar(2)));
            }
        }
    }

    /** The thousandths of the link's bytes that were MERP's control packets, over the whole trace. */
    long controlPerMille() {
        return control.perMille();
    }

    /** Leaves out acknowledgements. A port that was used twice belongs to the flow that started last. */
    List<AgentOutcome.Crossing> crossings(List<FlowDelivery> deliveries, List<EmulatedHost> stations) {
        Map<String, Integer> ips = new HashMap<>();
        stations.forEach(station -> ips.put(
                station.name(), ByteBuffer.wrap(station.address().getAddress()).getInt()));
        Map<Ends, NavigableMap<Long, Integer>> flowsByStart = new HashMap<>();
        for (int flow = 0; flow < deliveries.size(); flow++) {
            FlowDelivery delivery = deliveries.get(flow);
            Ends ends = new Ends(
                    ips.get(delivery.order().src()), ips.get(delivery.order().dst()), delivery.sourcePort());
            flowsByStart.computeIfAbsent(ends, unused -> new TreeMap<>()).put(delivery.traceNanos(), flow);
        }
        List<AgentOutcome.Crossing> crossings = new ArrayList<>();
        for (Seen packet : seen) {
            Optional.ofNullable(flowsByStart.get(packet.ends()))
                    .map(flows -> flows.floorEntry(packet.atNanos()))
                    .ifPresent(flow -> crossings.add(
                            new AgentOutcome.Crossing(flow.getValue(), packet.atNanos(), packet.wireBytes())));
        }
        return crossings;
    }
}
