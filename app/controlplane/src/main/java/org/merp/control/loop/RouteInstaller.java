package org.merp.control.loop;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.dataplane.entry.EntryPlanner;
import org.merp.dataplane.entry.FlowEntry;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.entry.TrunkEntry;
import org.merp.dataplane.p4.FastPathTuning;

/** Builds the network from what has been discovered, and brings every switch's routes in line with it. */
final class RouteInstaller {
    private static final long UNSTATED_RATE_BPS = 1_000_000_000;

    /** A cable's delay is not measured. The scheduler only ever adds it to the far larger control delay. */
    private static final long DELAY_NANOS = 0;

    private final SwitchDiscovery discovery;
    private final HostTracker hosts;
    private final OptionalLong linkRateBps;
    private OptionalLong uplinkRateBps = OptionalLong.empty();

    RouteInstaller(SwitchDiscovery discovery, HostTracker hosts, OptionalLong linkRateBps) {
        this.discovery = discovery;
        this.hosts = hosts;
        this.linkRateBps = linkRateBps;
    }

    void setUplinkRateBps(long rateBps) {
        uplinkRateBps = OptionalLong.of(rateBps);
    }

    /** Tells a switch which of its ports run at the uplink rate, if there is one. */
    FastPathTuning withUplinks(ManagedSwitch device, FastPathTuning tuning) {
        if (uplinkRateBps.isEmpty()) {
            return tuning;
        }
        return tuning.withPortRates(device.ports.values().stream()
                .filter(DiscoveredPort::isTrunk)
                .collect(Collectors.toMap(port -> port.number, port -> uplinkRateBps.getAsLong())));
    }

    Network network() {
        Network.Builder network = Network.builder();
        discovery.devices().forEach(device -> network.addSwitch(device.name));
        discovery.ports().filter(DiscoveredPort::isLinked).forEach(port -> {
            long rateBps = uplinkRateBps.orElse(Math.min(rateBps(port), rateBps(port.peer)));
            network.addLink(new Link(
                    port.device.name, port.number, port.peer.device.name, port.peer.number, rateBps, DELAY_NANOS));
        });
        for (AttachedHost host : hosts.all()) {
            Link up =
                    new Link(host.name(), 1, host.switchName(), host.port(), rateBps(hosts.portOf(host)), DELAY_NANOS);
            network.addHost(host.name()).addLink(up).addLink(up.reverse());
        }
        return network.build();
    }

    /**
     * Writes what differs, additions first. A route to a known host stays while there is no path to replace it with,
     * since the switches on the way may only have lost the controller.
     *
     * @param recovering whether the network is still incomplete, so that no route may be changed or removed
     */
    void reconcile(ManagedSwitch device, Network network, boolean recovering) {
        Set<Object> wanted = new HashSet<>();
        for (SwitchEntry entry : entries(device, network)) {
            wanted.add(entry.key());
            if (!recovering || !device.holdsKeyOf(entry)) {
                device.ensure(entry);
            }
        }
        for (SwitchEntry entry : device.installed()) {
            boolean stays = entry instanceof RouteEntry
                    ? recovering
                            || hosts.find(((RouteEntry) entry).destinationIp()).isPresent()
                    : entry instanceof FlowEntry || wanted.contains(entry.key());
            if (!stays) {
                device.remove(entry);
            }
        }
    }

    private List<SwitchEntry> entries(ManagedSwitch device, Network network) {
        List<SwitchEntry> entries = new ArrayList<>();
        for (DiscoveredPort port : device.ports.values()) {
            if (port.isTrunk()) {
                entries.add(new TrunkEntry(port.number));
            }
        }
        for (AttachedHost host : hosts.all()) {
            EntryPlanner.route(network, device.name, host.name(), host.ip()).ifPresent(entries::add);
            if (host.switchName().equals(device.name)) {
                entries.add(new HostEntry(host.ip(), host.mac(), host.port()));
            }
        }
        return entries;
    }

    private long rateBps(DiscoveredPort port) {
        return linkRateBps.orElse(port.rateBps > 0 ? port.rateBps : UNSTATED_RATE_BPS);
    }
}
