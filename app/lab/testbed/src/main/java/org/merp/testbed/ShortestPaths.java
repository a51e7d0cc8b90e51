package org.merp.testbed;

import java.util.ArrayList;
import java.util.List;
import org.merp.core.network.Link;
import org.merp.core.network.Network;

/** Shortest paths. All of those between two hosts have the same length and rates, so one stands for the rest. */
final class ShortestPaths {
    private ShortestPaths() {}

    static List<Link> links(Network network, String source, String destination) {
        List<Link> links = new ArrayList<>();
        String node = source;
        while (!node.equals(destination)) {
            Link link = network.nextHops(node, destination).get(0);
            links.add(link);
            node = link.to();
        }
        return links;
    }

    /** Between any two hosts. The first and the last are furthest apart, since hosts are numbered rack by rack. */
    static List<Link> longest(Network network) {
        List<String> hosts = network.hosts();
        return links(network, hosts.get(0), hosts.get(hosts.size() - 1));
    }
}
