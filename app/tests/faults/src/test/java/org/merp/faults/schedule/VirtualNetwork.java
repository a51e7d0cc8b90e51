package org.merp.faults.schedule;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.experiment.topology.Topology;
import org.merp.sim.engine.Clock;
import org.merp.transport.protocol.TransportSettings;

/** Hosts, switches and a controller in virtual time. The controller has to discover the rest. */
final class VirtualNetwork {
    static final long RATE_BPS = 10_000_000;

    final Clock clock = new Clock();
    final Random random;
    final Network cabling;
    final VirtualCluster cluster;
    final boolean fastPath;
    final SchedulerSettings scheduling;
    final TransportSettings transport =
            TransportSettings.defaults().withLineRateBps(RATE_BPS).withFabricRttNanos(7_500_000);
    final List<VirtualHost> hosts = new ArrayList<>();
    final Map<String, VirtualSwitch> switches = new LinkedHashMap<>();

    /** The links that are down in a way that their ports show. */
    final Set<Link> unplugged = new HashSet<>();

    /** How often things happened, by name. */
    final Map<String, Long> notes = new TreeMap<>();

    private final Map<Link, VirtualCable> cables = new LinkedHashMap<>();
    private final Map<Integer, VirtualTransfer> transfersById = new HashMap<>();

    VirtualNetwork(String topology, boolean fastPath, SchedulerSettings scheduling, int shards, Random random) {
        this.random = random;
        this.fastPath = fastPath;
        this.scheduling = scheduling;
        cabling = Topology.parse(topology).build(RATE_BPS, 0);
        for (String name : cabling.hosts()) {
            VirtualHost host = new VirtualHost(this, name, 0x0a000001 + hosts.size());
            hosts.add(host);
            plugIn(cabling.linksFrom(name).get(0).reverse(), host::receive);
            clock.at(700_000_000, () -> host.transmit(VirtualFrame.announcing(host.ip)));
        }
        for (String name : cabling.switches()) {
            VirtualSwitch device = new VirtualSwitch(this, name);
            switches.put(name, device);
            cabling.linksFrom(name)
                    .forEach(out -> plugIn(out.reverse(), frame -> device.receive(frame, out.fromPort())));
        }
        cluster = new VirtualCluster(this, shards);
        switches.values().forEach(VirtualSwitch::dial);
    }

    VirtualCable cable(Link link) {
        return cables.get(link);
    }

    List<VirtualCable> cables() {
        return List.copyOf(cables.values());
    }

    boolean hasCarrier(Link link) {
        return !unplugged.contains(link);
    }

    /** Gives a flow its transfer id. */
    int register(VirtualTransfer flow) {
        int id = random.nextInt();
        transfersById.put(id, flow);
        return id;
    }

    VirtualTransfer transfer(int id) {
        return transfersById.get(id);
    }

    void note(String event) {
        notes.merge(event, 1L, Long::sum);
    }

    <T> T anyOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Spread evenly over the orders of magnitude. */
    long between(long least, long most) {
        return (long) (least * Math.pow((double) most / least, random.nextDouble()));
    }

    /** Lets time pass. */
    void run(long nanos) {
        long endNanos = clock.nowNanos() + nanos;
        clock.at(endNanos, () -> {});
        clock.runUntil(endNanos);
    }

    private void plugIn(Link link, Consumer<VirtualFrame> farEnd) {
        cables.put(link, new VirtualCable(clock, link, farEnd));
    }
}
