package org.merp.control.loop;

import org.merp.control.packet.ParsedFrame;

/** Looks for nothing: a platform {@linkplain ControlPlane#setTopology reports} the links and the hosts. */
final class ReportedTopology implements TopologySource {
    /** How long the platform has to find a link before its port is taken for an edge. */
    private static final long SETTLE_NANOS = 6_000_000_000L;

    private final SwitchDiscovery discovery;
    private final HostTracker hosts;

    ReportedTopology(SwitchDiscovery discovery, HostTracker hosts) {
        this.discovery = discovery;
        this.hosts = hosts;
    }

    /**
     * A trunk that comes back without its link may have been cabled anew, or belong to another switch with the same id.
     * A host there would never be found, since nothing is flooded across a trunk.
     */
    @Override
    public void portChanged(DiscoveredPort port, long nowNanos) {
        if (port.up && port.isTrunk() && !port.heard) {
            port.upSinceNanos = nowNanos;
            discovery.setRole(port, DiscoveredPort.Role.UNKNOWN);
        }
    }

    @Override
    public boolean isFromHostAt(ParsedFrame.Traffic packet, DiscoveredPort port, long nowNanos) {
        return hosts.knows(packet, port);
    }

    @Override
    public void tick(long nowNanos) {
        discovery.settle(nowNanos, SETTLE_NANOS);
    }
}
