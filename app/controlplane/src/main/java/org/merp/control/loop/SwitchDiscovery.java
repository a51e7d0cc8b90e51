package org.merp.control.loop;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.merp.control.device.Switch;
import org.merp.control.device.SwitchPort;
import org.merp.control.loop.DiscoveredPort.Role;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.entry.TrunkEntry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tracks the switches and their ports, and what is behind each port. */
final class SwitchDiscovery {
    private static final Logger LOG = LoggerFactory.getLogger(SwitchDiscovery.class);

    /** Starts with a letter, so it is never a host's name. ONOS's device ids fit. */
    private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w.:/@+%-]{0,255}");

    /** A switch that has been without a connection for this long is taken to be gone, and not only cut off. */
    private static final long FORGET_NANOS = TimeUnit.MINUTES.toNanos(10);

    private final Runnable onChange;
    private final Map<Long, ManagedSwitch> byId = new HashMap<>();
    private final Map<String, ManagedSwitch> byName = new TreeMap<>();

    SwitchDiscovery(Runnable onChange) {
        this.onChange = onChange;
    }

    /** Every switch that is not forgotten, by name. One that is cut off from the controller may still forward. */
    Collection<ManagedSwitch> devices() {
        return byName.values();
    }

    Stream<ManagedSwitch> connected() {
        return devices().stream().filter(ManagedSwitch::isConnected);
    }

    /** Whether some of the connected switches have the fast path, and some do not. */
    boolean isMixed() {
        return connected().anyMatch(device -> device.connection().hasFastPath())
                && connected().anyMatch(device -> !device.connection().hasFastPath());
    }

    Stream<DiscoveredPort> ports() {
        return devices().stream().flatMap(device -> device.ports.values().stream());
    }

    /** Null if it has been forgotten. */
    ManagedSwitch device(String name) {
        return byName.get(name);
    }

    /** Empty if the connection has been lost or superseded. */
    Optional<ManagedSwitch> device(Switch source) {
        return Optional.ofNullable(byId.get(source.id()))
                .filter(device -> device.isConnected() && device.connection().equals(source));
    }

    /** Whether links that an earlier controller routed over may yet be found, so that its routes must stand. */
    boolean isRecovering() {
        return ports().anyMatch(port -> port.up && port.role == Role.INHERITED);
    }

    ManagedSwitch connect(Switch source, List<SwitchPort> ports, List<SwitchEntry> installed, long nowNanos) {
        ManagedSwitch device = byId.computeIfAbsent(source.id(), id -> new ManagedSwitch(nameFor(source)));
        byName.put(device.name, device);
        if (device.isConnected()) {
            LOG.warn("switch {} has connected again, or another has its id; closing the old connection", device.name);
        }
        device.connect(source, installed, nowNanos);

        LOG.info("switch {} connected, with {} ports and {} entries", device.name, ports.size(), installed.size());
        Map<Integer, SwitchPort> latest = new TreeMap<>();
        ports.forEach(port -> latest.put(port.number(), port));
        Set<Integer> gone = new HashSet<>(device.ports.keySet());
        gone.removeAll(latest.keySet());
        gone.forEach(number -> latest.put(number, new SwitchPort(number, false, 0)));
        latest.values().forEach(port -> update(device, port, nowNanos));
        for (SwitchEntry entry : installed) {
            DiscoveredPort port = entry instanceof TrunkEntry ? device.ports.get(((TrunkEntry) entry).port()) : null;
            if (port != null && port.role == Role.UNKNOWN) {
                port.role = port.up ? Role.INHERITED : Role.TRUNK;
            }
        }
        // It may be another switch with the same id, which needs no rule for a port that it lacks.
        gone.forEach(number -> device.ports.get(number).role = Role.UNKNOWN);
        onChange.run();
        return device;
    }

    void disconnect(ManagedSwitch device, long nowNanos) {
        LOG.warn("switch {} disconnected", device.name);
        device.disconnect(nowNanos);
        onChange.run();
    }

    /** Forgets the switches that have long been disconnected, and the links to them. */
    void forgetAbsent(long nowNanos) {
        for (ManagedSwitch device : List.copyOf(devices())) {
            if (device.absentNanos(nowNanos) >= FORGET_NANOS) {
                LOG.info("switch {} has not come back, and is forgotten", device.name);
                byName.remove(device.name);
                byId.values().remove(device);
                ports().filter(port -> port.peer != null && port.peer.device.equals(device))
                        .forEach(port -> {
                            port.peer = null;
                            port.hearer = null;
                            port.heard = false;
                        });
                onChange.run();
            }
        }
    }

    DiscoveredPort update(ManagedSwitch device, SwitchPort latest, long nowNanos) {
        DiscoveredPort port =
                device.ports.computeIfAbsent(latest.number(), number -> new DiscoveredPort(device, number));
        if (port.up != latest.up()) {
            if (port.isLinked()) {
                LOG.warn("link {} to {} is down", port, port.peer);
            }
            port.up = latest.up();
            port.upSinceNanos = nowNanos;
            port.heard = false;
            port.role = port.isTrunk() ? Role.TRUNK : Role.UNKNOWN;
            onChange.run();
        }
        if (port.rateBps != latest.rateBps()) {
            port.rateBps = latest.rateBps();
            onChange.run();
        }
        return port;
    }

    /** Empty if no such port is known. */
    Optional<DiscoveredPort> port(String switchName, int number) {
        return Optional.ofNullable(byName.get(switchName)).map(device -> device.ports.get(number));
    }

    Optional<DiscoveredPort> port(long switchId, int number) {
        return Optional.ofNullable(byId.get(switchId)).map(device -> device.ports.get(number));
    }

    /** Takes a platform's word for which links work. A trunk that loses its link stays a trunk. */
    void setTopology(TopologySnapshot snapshot) {
        ports().forEach(port -> port.heard = false);
        for (AttachedHost host : snapshot.hosts()) {
            port(host.switchName(), host.port()).ifPresent(port -> port.role = Role.EDGE);
        }
        for (TopologySnapshot.Cable cable : snapshot.cables()) {
            port(cable.fromSwitch, cable.fromPort)
                    .ifPresent(from -> port(cable.toSwitch, cable.toPort).ifPresent(to -> {
                        from.peer = to;
                        from.heard = from.up && to.up;
                        from.role = Role.TRUNK;
                        to.role = Role.TRUNK;
                    }));
        }
        onChange.run();
    }

    /** Takes the ports behind which no switch has been found in time for edges. */
    void settle(long nowNanos, long settleNanos) {
        ports().filter(port -> port.up && port.role == Role.UNKNOWN && nowNanos - port.upSinceNanos >= settleNanos)
                .forEach(port -> setRole(port, Role.EDGE));
    }

    void setRole(DiscoveredPort port, Role role) {
        port.role = role;
        onChange.run();
    }

    private String nameFor(Switch source) {
        boolean usable = NAME.matcher(source.name()).matches() && !byName.containsKey(source.name());
        return usable ? source.name() : String.format("%016x", source.id());
    }
}
