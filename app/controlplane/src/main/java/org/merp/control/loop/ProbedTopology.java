package org.merp.control.loop;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.merp.control.loop.DiscoveredPort.Role;
import org.merp.control.packet.LldpProbes;
import org.merp.control.packet.ParsedFrame;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the links between switches with LLDP and broadcast probes, and learns hosts from their packets. */
final class ProbedTopology implements TopologySource {
    private static final Logger LOG = LoggerFactory.getLogger(ProbedTopology.class);
    private static final long PROBE_NANOS = 1_000_000_000;
    private static final long PROBE_WITHOUT_PORT_STATUS_NANOS = 250_000_000;
    private static final int MISSED_PROBES = 4;
    private static final long SETTLE_NANOS = 500_000_000;

    /** Longer than the 8 s that Open vSwitch may wait before it reconnects. */
    private static final long RECOVERY_NANOS = 15_000_000_000L;

    private static final long TRUNK_MEMORY_NANOS = 30_000_000_000L;
    private static final long SHARING_MEMORY_NANOS = MISSED_PROBES * PROBE_NANOS;

    private final SwitchDiscovery discovery;
    private final HostTracker hosts;
    private final LldpProbes probes;
    private final Runnable onChange;

    ProbedTopology(SwitchDiscovery discovery, HostTracker hosts, LldpProbes probes, Runnable onChange) {
        this.discovery = discovery;
        this.hosts = hosts;
        this.probes = probes;
        this.onChange = onChange;
    }

    /** The loop sees its own probes come back in order, so a loss needs no witness. */
    @Override
    public void portChanged(DiscoveredPort port, long nowNanos) {
        port.liveness = new LinkLiveness(
                () -> probe(port), () -> CompletableFuture.completedFuture(true), MISSED_PROBES, nowNanos);
        port.liveness.tick(nowNanos, 0, 0);
    }

    @Override
    public boolean isFromHostAt(ParsedFrame.Traffic packet, DiscoveredPort port, long nowNanos) {
        return hosts.learn(packet, port, nowNanos);
    }

    @Override
    public void hear(ParsedFrame.Probe probe, DiscoveredPort to, long nowNanos) {
        DiscoveredPort from = discovery.port(probe.switchId(), probe.port()).orElse(null);
        if (from == null || !from.up || !to.up || from.equals(to)) {
            return;
        }
        from.liveness.heard();
        from.direct |= !probe.broadcast();
        if (from.hearer != null && !from.hearer.equals(to)) {
            from.shared = true;
            from.sharedNanos = nowNanos;
        }
        from.hearer = to;
        if (from.shared) {
            shun(from, to);
            return;
        }
        if (from.heard && to.equals(from.peer)) {
            return;
        }
        from.peer = to;
        from.heard = true;
        for (DiscoveredPort end : List.of(from, to)) {
            if (end.role != Role.INHERITED || from.isLinked()) {
                end.role = Role.TRUNK;
            }
        }
        if (!from.isLinked()) {
            probe(to);
        }
        onChange.run();
    }

    @Override
    public void tick(long nowNanos) {
        discovery.settle(nowNanos, SETTLE_NANOS);
        discovery.ports().filter(port -> port.up).forEach(port -> age(port, nowNanos));
    }

    /** Routes go by IPv4 address, so a packet that a bridge gave to two switches would be doubled, and could loop. */
    private void shun(DiscoveredPort from, DiscoveredPort to) {
        if (from.heard || from.role != Role.TRUNK || to.role != Role.TRUNK) {
            from.heard = false;
            from.role = Role.TRUNK;
            to.role = Role.TRUNK;
            onChange.run();
        }
    }

    private void age(DiscoveredPort port, long nowNanos) {
        port.shared &= nowNanos - port.sharedNanos < SHARING_MEMORY_NANOS;
        long periodNanos = port.device.connection().reportsPortStatus() ? PROBE_NANOS : PROBE_WITHOUT_PORT_STATUS_NANOS;
        if (port.liveness.tick(nowNanos, periodNanos, periodNanos) && port.heard) {
            if (port.isLinked()) {
                LOG.warn("link {} to {} timed out", port, port.peer);
            }
            port.heard = false;
            onChange.run();
        }
        long silentNanos = port.liveness.losses() * periodNanos;
        if (port.role == Role.INHERITED && silentNanos >= RECOVERY_NANOS) {
            discovery.setRole(port, Role.TRUNK);
        } else if (port.role == Role.TRUNK && silentNanos >= TRUNK_MEMORY_NANOS && isRecabled(port)) {
            discovery.setRole(port, Role.EDGE);
        }
    }

    /** Silence proves nothing while either switch is cut off from the controller, or while probes arrive one way. */
    private static boolean isRecabled(DiscoveredPort port) {
        DiscoveredPort peer = port.peer;
        return port.device.isConnected()
                && (peer == null || (peer.device.isConnected() && !(peer.heard && port.equals(peer.peer))));
    }

    /** Where LLDP does not arrive, a bridge may be in the way, which a broadcast crosses. */
    private void probe(DiscoveredPort port) {
        if (port.up) {
            long id = port.device.connection().id();
            boolean direct = port.direct;
            port.direct = false;
            port.hearer = null;
            port.device.emit(port.number, probes.frame(id, port.number));
            if (!direct) {
                port.device.emit(port.number, probes.broadcastFrame(id, port.number));
            }
        }
    }
}
