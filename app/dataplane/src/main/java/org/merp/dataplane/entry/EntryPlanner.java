package org.merp.dataplane.entry;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.scheduler.FlowRule;

/** Turns the network and the scheduler's rules into switch entries. */
public final class EntryPlanner {
    private EntryPlanner() {}

    /** A switch's route over all its shortest paths to a host; empty if it has none. */
    public static Optional<RouteEntry> route(Network network, String switchName, String host, int hostIp) {
        List<Integer> ports = network.nextHops(switchName, host).stream()
                .map(Link::fromPort)
                .sorted()
                .collect(Collectors.toList());
        return ports.isEmpty() ? Optional.empty() : Optional.of(new RouteEntry(hostIp, ports));
    }

    /**
     * A rule's entries, downstream first. Only the first switch has one for the rank or the rates, and a switch whose
     * route can only follow the path has none for the path. So the answer holds until the network changes.
     */
    public static List<PlacedEntry> place(FlowRule rule, Network network, boolean fastPath) {
        List<Link> links = rule.path().links();
        String destination = links.get(links.size() - 1).to();
        List<PlacedEntry> placements = new ArrayList<>();
        for (int hop = links.size() - 1; hop > 0; hop--) {
            Link link = links.get(hop);
            if (rule.pinsPath() && !network.nextHops(link.from(), destination).equals(List.of(link))) {
                placements.add(new PlacedEntry(link.from(), new PathEntry(rule.key(), link.fromPort())));
            }
        }
        FlowEntry first = fastPath
                ? new RateEntry(rule.key(), rule.asrBps(), rule.esrBps(), rule.urgency())
                : new QueueEntry(rule.key(), rule.queue(), rule.meterBps());
        placements.add(new PlacedEntry(links.get(0).to(), first));
        return placements;
    }
}
