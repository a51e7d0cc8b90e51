package org.merp.core.network;

import java.util.Objects;

/** One direction of a cable. Links are equal when they join the same ports, whatever their rate and delay. */
public final class Link {
    private final String from;
    private final int fromPort;
    private final String to;
    private final int toPort;
    private final long rateBps;
    private final long delayNanos;
    private final long id;

    public Link(String from, int fromPort, String to, int toPort, long rateBps, long delayNanos) {
        if (rateBps <= 0 || delayNanos < 0) {
            throw new IllegalArgumentException(
                    "link " + from + ">" + to + " needs a positive rate and a delay of zero or more");
        }
        this.from = from;
        this.fromPort = fromPort;
        this.to = to;
        this.toPort = toPort;
        this.rateBps = rateBps;
        this.delayNanos = delayNanos;

        long mixed = fromPort;
        for (int i = 0; i < from.length(); i++) {
            mixed = (mixed ^ (mixed >>> 29)) * 0x9e3779b97f4a7c15L + from.charAt(i);
        }
        this.id = mixed * 0x9e3779b97f4a7c15L + Objects.hash(from, fromPort, to, toPort);
    }

    public String from() {
        return from;
    }

    public int fromPort() {
        return fromPort;
    }

    public String to() {
        return to;
    }

    public int toPort() {
        return toPort;
    }

    /** The same on every machine, and in all likelihood that of no other link. */
    public long id() {
        return id;
    }

    public long rateBps() {
        return rateBps;
    }

    public long delayNanos() {
        return delayNanos;
    }

    /** The time that this link needs to serialise so many bytes. */
    public double transmitNanos(double bytes) {
        return bytes * 8e9 / rateBps;
    }

    /** The other direction of the same cable. */
    public Link reverse() {
        return new Link(to, toPort, from, fromPort, rateBps, delayNanos);
    }

    @Override
    public boolean equals(Object other) {
        if (other == this) {
            return true;
        }
        if (!(other instanceof Link)) {
            return false;
        }
        Link link = (Link) other;
        return fromPort == link.fromPort && toPort == link.toPort && from.equals(link.from) && to.equals(link.to);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(id);
    }

    @Override
    public String toString() {
        return from + ">" + to;
    }
}
