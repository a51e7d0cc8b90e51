package org.merp.onos.cluster;

import com.google.common.collect.Streams;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.merp.control.device.SwitchPort;
import org.merp.control.loop.AttachedHost;
import org.merp.control.loop.TopologySnapshot;
import org.merp.dataplane.SwitchKind;
import org.merp.onos.platform.AppDevices;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.PortRates;
import org.onlab.packet.IpAddress;
import org.onlab.packet.VlanId;
import org.onosproject.net.Annotated;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.DeviceId;
import org.onosproject.net.HostLocation;
import org.onosproject.net.Link;
import org.onosproject.net.PortNumber;

/** Reads the network from ONOS's services, in the control loop's terms. */
final class TopologyReader {
    final Map<DeviceId, SwitchKind> kinds;
    final Map<DeviceId, List<SwitchPort>> ports = new HashMap<>();
    final TopologySnapshot snapshot = new TopologySnapshot();
    final Map<String, String> displayNames = new HashMap<>();

    /** @param linkRateBps overrides the ports' speeds */
    TopologyReader(OnosServices onos, OptionalLong linkRateBps) {
        kinds = AppDevices.available(onos);
        kinds.forEach((device, kind) -> {
            ports.put(device, ports(onos, device, kind, linkRateBps));
            name(device.toString(), onos.devices.getDevice(device));
        });
        for (Link link : onos.links.getActiveLinks()) {
            if (kinds.containsKey(link.src().deviceId())
                    && kinds.containsKey(link.dst().deviceId())) {
                snapshot.addLink(
                        link.src().deviceId().toString(),
                        number(link.src().port()),
                        link.dst().deviceId().toString(),
                        number(link.dst().port()));
            }
        }
        // Of two hosts with one address the later counts. One whose switch is out of reach keeps its routes.
        Streams.stream(onos.hosts.getHosts())
                .filter(host ->
                        host.vlan().equals(VlanId.NONE) && !host.locations().isEmpty())
                .filter(host -> onos.devices.getDevice(host.location().deviceId()) != null)
                .sorted(Comparator.comparingLong(host -> host.location().time()))
                .forEach(this::add);
    }

    private void add(org.onosproject.net.Host host) {
        for (IpAddress address : host.ipAddresses()) {
            if (address.isIp4()) {
                HostLocation at = host.location();
                snapshot.addHost(new AttachedHost(
                        address.getIp4Address().toInt(),
                        host.mac().toLong(),
                        at.deviceId().toString(),
                        number(at.port())));
                name(address.toString(), host);
            }
        }
    }

    private void name(String node, Annotated element) {
        String name = element == null ? null : element.annotations().value(AnnotationKeys.NAME);
        if (name != null) {
            displayNames.put(node, name);
        }
    }

    private static List<SwitchPort> ports(
            OnosServices onos, DeviceId device, SwitchKind kind, OptionalLong linkRateBps) {
        return onos.devices.getPorts(device).stream()
                .filter(port -> !port.number().isLogical() && port.number().toLong() < kind.portLimit)
                .map(port -> new SwitchPort(
                        number(port.number()),
                        port.isEnabled(),
                        linkRateBps.orElseGet(() -> PortRates.bps(onos, port))))
                .collect(Collectors.toList());
    }

    private static int number(PortNumber port) {
        return (int) port.toLong();
    }
}
