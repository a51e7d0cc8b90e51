package org.merp.core.route;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.merp.core.flow.FlowKey;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.Path;

/** Equal-cost multipath: each node hashes the flow's key, with a salt of its own, over its shortest next hops. */
public final class Ecmp {
    private Ecmp() {}

    /** The flow's default path, if the hosts are connected. */
    public static Optional<Path> path(Network network, String source, String destination, FlowKey key) {
        List<Link> links = new ArrayList<>();
        String node = source;
        while (!node.equals(destination)) {
            List<Link> next = network.nextHops(node, destination);
            if (next.isEmpty()) {
                return Optional.empty();
            }
            Link link = next.get(choose(key, node, next.size()));
            links.add(link);
            node = link.to();
        }
        return links.isEmpty() ? Optional.empty() : Optional.of(new Path(links));
    }

    /** Which of its next hops a node picks for a flow. */
    public static int choose(FlowKey key, String node, int nextHops) {
        long hash = ((long) node.hashCode() << 32 ^ (key.hashCode() & 0xffffffffL)) * 0x9e3779b97f4a7c15L;
        hash = (hash ^ hash >>> 32) * 0xd6e8feb86659fd93L;
        return (int) ((hash >>> 33) % nextHops);
    }
}
