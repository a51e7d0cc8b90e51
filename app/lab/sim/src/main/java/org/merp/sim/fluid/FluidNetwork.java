package org.merp.sim.fluid;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.route.Ecmp;

/** The active flows on their ECMP paths. */
final class FluidNetwork {
    private final List<FluidFlow> flows = new ArrayList<>();
    private final Map<Link, FluidLink> links = new LinkedHashMap<>();
    private Network network;

    FluidNetwork(Network network) {
        this.network = network;
    }

    List<FluidFlow> flows() {
        return flows;
    }

    List<FluidFlow> flowsOn(Link link) {
        return links.containsKey(link) ? links.get(link).flows : List.of();
    }

    /** A flow whose hosts are cut off from each other is left out, and never finishes. */
    void add(FluidFlow added) {
        Ecmp.path(network, added.flow.source, added.flow.destination, added.flow.key)
                .ifPresent(path -> {
                    added.links = path.links().stream()
                            .map(link -> links.computeIfAbsent(link, unused -> new FluidLink(link.rateBps())))
                            .toArray(FluidLink[]::new);
                    for (FluidLink link : added.links) {
                        link.flows.add(added);
                    }
                    flows.add(added);
                });
    }

    void remove(FluidFlow flow) {
        flows.remove(flow);
        for (FluidLink link : flow.links) {
            link.flows.remove(flow);
        }
    }

    /** Cuts a cable. Every flow is routed afresh at once. */
    void fail(String a, String b) {
        network = network.without(a, b);
        List<FluidFlow> moved = List.copyOf(flows);
        flows.clear();
        links.clear();
        moved.forEach(this::add);
    }

    void allocate(SharingPolicy policy, long nowNanos) {
        links.values().removeIf(link -> link.flows.isEmpty());
        links.values().forEach(link -> link.spareBps = (double) link.rateBps);
        policy.allocate(flows, links.values(), nowNanos);
    }
}
