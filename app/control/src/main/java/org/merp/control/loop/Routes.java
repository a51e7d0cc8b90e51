package org.merp.control.loop;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.control.device.Tuning;
import org.merp.control.table.Entry;
import org.merp.control.table.FlowEntry;
import org.merp.control.table.HostEntry;
import org.merp.control.table.RouteEntry;
import org.merp.control.table.Translation;
import org.merp.control.table.TrunkEntry;
import org.merp.core.network.Link;
import org.merp.core.network.Network;

/** Builds the network from what has been discovered, and brings every switch's routes in line with it. */
final class Routes {
    private static final long UNSTATED_RATE_BPS = 1_000_000_000;

    /** A cable's delay is not measured. The scheduler only ever adds it to the far larger control delay. */
    private static final long DELAY_NANOS = 0;

    private final Discovery discovery;
    private final Hosts hosts;
    private final OptionalLong linkRateBps;
    private OptionalLong uplinkRateBps = OptionalLong.empty();

    Routes(Discovery discovery, Hosts hosts, OptionalLong linkRateBps) {
        this.discovery = discovery;
        this.hosts = hosts;
        this.linkRateBps = linkRateBps;
    }

    void setUplinkRateBps(long rateBps) {
        uplinkRateBps = OptionalLong.of(rateBps);
    }

    /** Tells a switch which of its ports run at the uplink rate, if there is one. */
    Tuning withUplinks(Device device, Tuning tuning) {
        if (uplinkRateBps.isEmpty()) {
            return tuning;
        }
        return tuning.withPortRates(device.ports.values().stream()
                .filter(DevicePort::isTrunk)
                .collect(Collectors.toMap(port -> port.number, port -> uplinkRateBps.getAsLong())));
    }

    Network network() {
        Network.Builder network = Network.builder();
        discovery.devices().forEach(device -> network.addSwitch(device.name));
        discovery.ports().filter(DevicePort::isLinked).forEach(port -> {
            long rateBps = uplinkRateBps.orElse(Math.min(rateBps(port), rateBps(port.peer)));
            network.addLink(new Link(
                    port.device.name, port.number, port.peer.device.name, port.peer.number, rateBps, DELAY_NANOS));
        });
        for (Host host : hosts.all()) {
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
    void reconcile(Device device, Network network, boolean recovering) {
        Set<Object> wanted = new HashSet<>();
        for (Entry entry : entries(device, network)) {
            wanted.add(entry.key());
            if (!recovering || !device.holdsKeyOf(entry)) {
                device.ensure(entry);
            }
        }
        for (Entry entry : device.installed()) {
            boolean stays = entry instanceof RouteEntry
                    ? recovering
                            || hosts.find(((RouteEntry) entry).destinationIp()).isPresent()
                    : entry instanceof FlowEntry || wanted.contains(entry.key());
            if (!stays) {
                device.remove(entry);
            }
        }
    }

    private List<Entry> entries(Device device, Network network) {
        List<Entry> entries = new ArrayList<>();
        for (DevicePort port : device.ports.values()) {
            if (port.isTrunk()) {
                entries.add(new TrunkEntry(port.number));
            }
        }
        for (Host host : hosts.all()) {
            Translation.route(network, device.name, host.name(), host.ip()).ifPresent(entries::add);
            if (host.switchName().equals(device.name)) {
                entries.add(new HostEntry(host.ip(), host.mac(), host.port()));
            }
        }
        return entries;
    }

    private long rateBps(DevicePort port) {
        return linkRateBps.orElse(port.rateBps > 0 ? port.rateBps : UNSTATED_RATE_BPS);
    }
}
