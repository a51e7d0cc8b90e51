package org.merp.core.network;

import java.util.List;
import java.util.stream.Collectors;

/** The links from one host to another, the hosts' own links included. */
public final class Path {
    private final List<Link> links;
    private final long rateBps;

    public Path(List<Link> links) {
        if (links.isEmpty()) {
            throw new IllegalArgumentException("a path needs at least one link");
        }
        this.links = List.copyOf(links);
        long leastBps = Long.MAX_VALUE;
        for (int hop = 0; hop < links.size(); hop++) {
            leastBps = Math.min(leastBps, this.links.get(hop).rateBps());
        }
        rateBps = leastBps;
    }

    public List<Link> links() {
        return links;
    }

    /** The rate of the slowest link. */
    public long rateBps() {
        return rateBps;
    }

    /** The round-trip time of a data packet and its acknowledgement on the empty path. */
    public long roundTripNanos(int dataBytes, int ackBytes) {
        double nanos = 0;
        for (Link link : links) {
            nanos += 2.0 * link.delayNanos() + link.transmitNanos(dataBytes + ackBytes);
        }
        return Math.round(nanos);
    }

    @Override
    public boolean equals(Object other) {
        return this == other || (other instanceof Path && links.equals(((Path) other).links));
    }

    @Override
    public int hashCode() {
        return links.hashCode();
    }

    @Override
    public String toString() {
        return links.stream()
                .map(Link::to)
                .collect(Collectors.joining(">", links.get(0).from() + ">", ""));
    }
}
