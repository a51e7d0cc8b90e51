package org.merp.sim.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.route.Ecmp;
import org.merp.core.route.LinkScore;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Port;

/**
 * The paper's Algorithms 4 to 6. Each switch picks a flow's next hop from its own ports' tables, when the SYN passes,
 * and again only if a failure has taken that hop off the shortest paths. Ties, which the paper leaves open, go by hash.
 */
final class HopByHopMemr {
    private final Fabric fabric;
    private final PaperFlowTable[] tables;

    /** @param tables by port index */
    HopByHopMemr(Fabric fabric, PaperFlowTable[] tables) {
        this.fabric = fabric;
        this.tables = tables;
    }

    /** Sets the port by which a packet leaves the switch that it is at. */
    void route(PaperPacket packet) {
        PaperFlow connection = packet.connection;
        Network network = fabric.network();
        if (packet.hop() == 1 && connection.routedOn == network) {
            packet.reroute(connection.route);
        }
        if (packet.route() == connection.route) {
            return;
        }
        String destination = packet.flow.destination;
        List<Link> candidates =
                network.nextHops(packet.route()[packet.hop()].link().from(), destination);
        if (candidates.isEmpty()) {
            return;
        }
        List<Port> route = new ArrayList<>(Arrays.asList(packet.route()).subList(0, packet.hop()));
        Link next = candidates.size() == 1 ? candidates.get(0) : choose(packet, candidates);
        route.add(fabric.port(next));
        // The switches further on will choose for themselves.
        Ecmp.path(network, next.to(), destination, packet.flow.key)
                .ifPresent(rest -> route.addAll(Arrays.asList(fabric.route(rest))));
        packet.reroute(route.toArray(Port[]::new));
        if (next.to().equals(destination)
                && route.stream().allMatch(port -> network.links().contains(port.link()))) {
            connection.route = packet.route();
            connection.routedOn = network;
        }
    }

    private Link choose(PaperPacket packet, List<Link> candidates) {
        int preferred = Ecmp.choose(packet.flow.key, candidates.get(0).from(), candidates.size());
        Link best = null;
        double bestRatio = Double.POSITIVE_INFINITY;
        double bestTailBps = 0;
        for (int i = 0; i < candidates.size(); i++) {
            Link link = candidates.get((preferred + i) % candidates.size());
            PaperFlowTable table = tables[fabric.port(link).index()];
            if (packet.connection.rowIn(table) != null) {
                return link;
            }
            PaperFlowRow flow = new PaperFlowRow(table, packet);
            LinkScore score =
                    LinkScore.of(flow, table.rows, table.rateBps, fabric.clock().nowNanos());
            double tailBps = Math.min(score.tailRateBps(), downstreamRateBps(flow, table));
            if (score.expansionRatio() < bestRatio || (score.expansionRatio() == bestRatio && tailBps > bestTailBps)) {
                best = link;
                bestRatio = score.expansionRatio();
                bestTailBps = tailBps;
            }
        }
        return best;
    }

    /** Lines 11 to 15 of Algorithm 6: flows to the same host, and no smaller, show what lies beyond the next hop. */
    private static double downstreamRateBps(PaperFlowRow flow, PaperFlowTable table) {
        return table.rows.stream()
                .filter(row -> row.sizeBytes() >= flow.sizeBytes()
                        && row.connection.flow.destination.equals(flow.connection.flow.destination))
                .mapToDouble(PaperFlowRow::esrBps)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }
}
