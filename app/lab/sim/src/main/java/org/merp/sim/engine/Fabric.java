package org.merp.sim.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.route.Ecmp;

/** The simulated network: a port for each link, ECMP routes, and link failures. */
public final class Fabric {
    private final Clock clock;
    private final PacketCounts counts = new PacketCounts();
    private final List<Port> ports = new ArrayList<>();
    private final Map<Link, Port> portByLink = new HashMap<>();
    private final Map<String, Port> uplinks = new HashMap<>();
    private final List<Event> reconvergenceWatchers = new ArrayList<>();
    private Network network;
    private Balancer balancer;

    /** Overrides ECMP for forward packets as they leave their host. */
    @FunctionalInterface
    public interface Balancer {
        /** The route for this packet. {@code ecmp} is the flow's default. */
        Port[] route(Packet packet, Port[] ecmp);
    }

    public Fabric(Network network, Clock clock, Function<Link, PacketQueue> queues) {
        this.network = network;
        this.clock = clock;
        for (Link link : network.links()) {
            Port port = new Port(link, ports.size(), queues.apply(link), clock, counts);
            ports.add(port);
            portByLink.put(link, port);
            if (network.isHost(link.from())) {
                uplinks.put(link.from(), port);
            }
        }
    }

    public Clock clock() {
        return clock;
    }

    /** The network as routing knows it: a failed link stays in it until routing has reconverged. */
    public Network network() {
        return network;
    }

    public List<Port> ports() {
        return Collections.unmodifiableList(ports);
    }

    public Port port(Link link) {
        return portByLink.get(link);
    }

    /** The port by which a host sends. */
    public Port uplink(String host) {
        return uplinks.get(host);
    }

    public Port[] route(Path path) {
        Port[] route = new Port[path.links().size()];
        for (int hop = 0; hop < route.length; hop++) {
            route[hop] = port(path.links().get(hop));
        }
        return route;
    }

    public void setBalancer(Balancer chosen) {
        balancer = chosen;
    }

    /** Fires an event each time {@link #network} has changed. */
    public void onReconvergence(Event watcher) {
        reconvergenceWatchers.add(watcher);
    }

    /** Gives a packet to its host's port. */
    public void send(Packet packet) {
        counts.sent++;
        SimFlow flow = packet.flow;
        if (flow.routedOn != network) {
            flow.routedOn = network;
            flow.forwardRoute = Ecmp.path(network, flow.source, flow.destination, flow.key)
                    .map(this::route)
                    .orElse(null);
            flow.reverseRoute = Ecmp.path(network, flow.destination, flow.source, flow.key.reverse())
                    .map(this::route)
                    .orElse(null);
        }
        packet.route = packet.forward ? flow.forwardRoute : flow.reverseRoute;
        if (packet.route == null) {
            counts.unroutable++;
            return;
        }
        if (balancer != null && packet.forward) {
            packet.route = balancer.route(packet, packet.route);
        }
        packet.route[0].offer(packet);
    }

    /** Cuts the cable between two nodes now. Routing goes on using it for {@code reconvergeNanos}. */
    public void fail(String a, String b, long reconvergeNanos) {
        Network after = network.without(a, b);
        network.links().stream()
                .filter(link -> !after.links().contains(link))
                .forEach(link -> port(link).fail());
        Event reconverge = () -> {
            network = network.without(a, b);
            reconvergenceWatchers.forEach(Event::fire);
        };
        if (reconvergeNanos == 0) {
            reconverge.fire();
        } else {
            clock.after(reconvergeNanos, reconverge);
        }
    }

    /** The packet counts, checked to add up. */
    public Map<String, Long> audit() {
        return counts.audit(
                ports.stream().mapToLong(port -> port.queue().packets()).sum());
    }
}
