package org.merp.control.loop;

/** A switch's port, and what discovery has found behind it. */
final class DiscoveredPort {
    /** What is behind a port. */
    enum Role {
        /** Probed too recently to tell. */
        UNKNOWN,
        /** Hosts, if anything. */
        EDGE,
        /** A switch, now or lately. */
        TRUNK,
        /** A switch, according to an earlier controller. */
        INHERITED
    }

    final ManagedSwitch device;
    final int number;
    boolean up;
    long rateBps;
    long upSinceNanos;
    Role role = Role.UNKNOWN;

    /** Where this port's probes last arrived; null if they never have. */
    DiscoveredPort peer;

    /** Whether they still do. */
    boolean heard;

    /** Where its latest probe has arrived; null if nowhere yet. */
    DiscoveredPort hearer;

    /** Whether its latest probe arrived as LLDP, which no bridge passes on. */
    boolean direct;

    /** Whether one probe has lately arrived at several ports, and when. Such a port is no end of a link. */
    boolean shared;

    long sharedNanos;

    /** Null unless the control plane probes its own links. */
    LinkLiveness liveness;

    DiscoveredPort(ManagedSwitch device, int number) {
        this.device = device;
        this.number = number;
    }

    /** Whether a link to a switch works in both directions. */
    boolean isLinked() {
        return heard && peer.heard && equals(peer.peer);
    }

    boolean isEdge() {
        return up && role == Role.EDGE;
    }

    boolean isTrunk() {
        return role == Role.TRUNK || role == Role.INHERITED;
    }

    @Override
    public String toString() {
        return device.name + ":" + number;
    }
}
