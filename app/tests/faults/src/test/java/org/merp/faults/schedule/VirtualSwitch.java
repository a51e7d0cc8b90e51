package org.merp.faults.schedule;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.merp.control.device.SwitchPort;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.core.flow.Urgency;
import org.merp.core.network.Link;
import org.merp.core.route.Ecmp;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.RateEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.TrunkEntry;
import org.merp.dataplane.model.FastPathPort;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.Header;

/** A P4 or an OpenFlow switch. It knows only what the controller has written into its table. */
final class VirtualSwitch {
    final String name;
    final SwitchTable table;

    // How it treats the controller's writes.
    long writeDelayNanos = ControlChannel.DELAY_NANOS;
    double refusalChance;
    int mostFlowEntries = Integer.MAX_VALUE;

    /** How many faults are keeping it switched off, and how many only from the controller. */
    int outages;

    int disconnections;

    private final VirtualNetwork world;
    private final Map<Integer, FastPathPort> pipelines = new HashMap<>();
    private final Map<Integer, ControlChannel> channels = new TreeMap<>();

    VirtualSwitch(VirtualNetwork world, String name) {
        this.world = world;
        this.name = name;
        table = new SwitchTable(world.clock, !world.fastPath);
    }

    /** Loses all its state. */
    void crash() {
        disconnect();
        table.clear();
        pipelines.clear();
    }

    void disconnect() {
        List.copyOf(channels.keySet()).forEach(this::disconnect);
    }

    void disconnect(int shard) {
        Optional.ofNullable(channels.remove(shard)).ifPresent(ControlChannel::close);
    }

    boolean isConnectedTo(int shard) {
        return channels.containsKey(shard);
    }

    /** Connects, unless it is connected or a fault is in the way. */
    void dial() {
        if (outages == 0 && disconnections == 0) {
            List<SwitchPort> ports =
                    world.cabling.linksFrom(name).stream().map(this::port).toList();
            for (VirtualCluster.Node node : world.cluster.nodes) {
                if (node.plane().isPresent() && !isConnectedTo(node.shard)) {
                    channels.put(
                            node.shard,
                            new ControlChannel(world, this, node.plane().get()));
                    channels.get(node.shard).open(ports);
                }
            }
        }
    }

    void carrierChanged(Link link) {
        channels.values().stream()
                .filter(ControlChannel::reportsPortStatus)
                .forEach(open -> open.portChanged(port(link)));
    }

    void receive(VirtualFrame frame, int port) {
        if (outages > 0) {
            return;
        }
        if (!frame.isDatagram()) {
            punt(frame, port, false);
            return;
        }
        FlowKey key = frame.key();
        Optional<Integer> egress = egress(
                key,
                world.fastPath
                        ? frame.header()
                                .filter(header -> !header.type.isAnswer())
                                .map(header -> Urgency.labelOf(header.urgency))
                                .orElse(0)
                        : 0);
        if (egress.isEmpty()) {
            punt(frame, port, false);
            return;
        }
        boolean firstSwitch =
                table.like(new HostEntry(key.sourceIp(), key.sourceIp(), port)).isPresent();
        if (firstSwitch
                ? frame.dscp() == Priority.REPORT_DSCP
                : table.like(new TrunkEntry(port)).isEmpty()) {
            punt(frame.copy(), port, true);
        }
        if (world.fastPath) {
            frame.header().ifPresent(header -> rank(frame, header, egress.get()));
        } else if (frame.dscp() == Priority.MIDDLE.dscp()) {
            table.like(new QueueEntry(key, Priority.LOW, 0))
                    .ifPresent(entry -> frame.setDscp(entry.queue().dscp()));
        }
        if (frame.survivesHop()) {
            emit(frame, egress.get());
        }
    }

    void emit(VirtualFrame frame, int port) {
        world.cable(world.cabling.linksFrom(name).get(port - 1)).send(frame);
    }

    private Optional<Integer> egress(FlowKey key, int label) {
        return table.like(new PathEntry(key, 0))
                .map(PathEntry::port)
                .or(() -> table.like(new RouteEntry(key.destinationIp(), List.of()))
                        .map(RouteEntry::ports)
                        .map(ports -> ports.get(Ecmp.choose(key, name + label, ports.size()))));
    }

    private void rank(VirtualFrame frame, Header header, int egress) {
        table.like(new RateEntry(frame.key(), 0, 0, OptionalInt.empty())).ifPresent(rule -> {
            header.asrKbps = Math.min(header.asrKbps, rule.asrBps() / 1000);
            header.esrKbps = Math.min(header.esrKbps, rule.esrBps() / 1000);
            header.urgency = Urgency.labelled(rule.urgency().orElse(header.urgency), header.urgency);
        });
        FastPathPort pipeline = pipelines.computeIfAbsent(
                egress,
                port -> new FastPathPort(
                        new PortProfile(
                                VirtualNetwork.RATE_BPS, world.transport.fabricRttNanos(), 1, world.transport.rates()),
                        QueueMap.DEFAULT));
        frame.setDscp(pipeline.process(header, (int) world.clock.nowNanos()).dscp());
        frame.setHeader(header);
    }

    private void punt(VirtualFrame frame, int port, boolean forwarded) {
        channels.forEach((shard, open) -> {
            if (world.cluster.takes(shard, name, forwarded && frame.dscp() == Priority.REPORT_DSCP)) {
                open.received(port, frame, forwarded);
            }
        });
    }

    private SwitchPort port(Link link) {
        return new SwitchPort(link.fromPort(), world.fastPath || world.hasCarrier(link), link.rateBps());
    }
}
