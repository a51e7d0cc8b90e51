package org.merp.core.network;

import java.util.Arrays;

/** The shortest paths between two nodes, side by side in one array. Paths that begin alike are neighbours. */
public final class PathSet {
    private final int hops;
    private Link[] links;
    private int size;

    PathSet(int hops) {
        this.hops = hops;
        links = new Link[16 * hops];
    }

    void add(Link[] path) {
        if ((size + 1) * hops > links.length) {
            links = Arrays.copyOf(links, 4 * links.length);
        }
        System.arraycopy(path, 0, links, size++ * hops, hops);
    }

    public int size() {
        return size;
    }

    /** The number of links in each path. */
    public int hops() {
        return hops;
    }

    public Link link(int path, int hop) {
        return links[path * hops + hop];
    }

    public Path path(int path) {
        return new Path(Arrays.asList(links).subList(path * hops, (path + 1) * hops));
    }

    /** The rate of the fastest path. */
    public long bestRateBps() {
        long bestBps = 0;
        for (int path = 0; path < size; path++) {
            long rateBps = Long.MAX_VALUE;
            for (int hop = 0; hop < hops && rateBps > bestBps; hop++) {
                rateBps = Math.min(rateBps, link(path, hop).rateBps());
            }
            bestBps = Math.max(bestBps, rateBps);
        }
        return bestBps;
    }
}
