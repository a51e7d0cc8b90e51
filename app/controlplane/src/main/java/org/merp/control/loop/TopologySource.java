package org.merp.control.loop;

import org.merp.control.packet.ParsedFrame;

/** Where a control plane's links and hosts come from: its own probes, or a platform such as ONOS. */
interface TopologySource {
    /** A port has appeared or changed, or its switch has connected. */
    default void portChanged(DiscoveredPort port, long nowNanos) {}

    default void hear(ParsedFrame.Probe probe, DiscoveredPort at, long nowNanos) {}

    /** Whether the packet's sender is attached to this port. */
    boolean isFromHostAt(ParsedFrame.Traffic packet, DiscoveredPort port, long nowNanos);

    /** Runs the timers, many times a second. */
    void tick(long nowNanos);
}
