package org.merp.testbed;

import org.merp.core.network.Network;

/** The lengths of shortest paths. */
final class Paths {
    private Paths() {}

    static int links(Network network, String source, String destination) {
        int links = 0;
        for (String node = source; !node.equals(destination); links++) {
            node = network.nextHops(node, destination).get(0).to();
        }
        return links;
    }

    /** Between any two hosts. The first and the last are furthest apart, since hosts are numbered rack by rack. */
    static int mostLinks(Network network) {
        return links(
                network,
                network.hosts().get(0),
                network.hosts().get(network.hosts().size() - 1));
    }
}
