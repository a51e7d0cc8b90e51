package org.merp.testbed.onos;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.net.InetAddresses;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.merp.testbed.sandbox.SandboxPlan;

/** A plan's switches and hosts, as ONOS's network configuration. The app finds the links itself. */
record NetworkConfiguration(SandboxPlan plan) {
    private static final String OWNER = "merp testbed";

    /** Whether a testbed, this one or an earlier one, configured a device or a host. */
    static boolean isTestbeds(JsonNode subject) {
        return subject.at("/basic/owner").asText().equals(OWNER);
    }

    List<String> deviceIds() {
        return plan.switches().stream().map(this::deviceId).toList();
    }

    List<String> hostIds() {
        return plan.hosts().stream().map(NetworkConfiguration::hostId).toList();
    }

    /** Takes the address at which ONOS reaches each P4 switch, by its name. */
    JsonNode json(Map<String, InetSocketAddress> addresses) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        String driver = "merp-" + plan.switchKind();
        ObjectNode devices = root.putObject("devices");
        for (String name : plan.switches()) {
            ObjectNode device = devices.putObject(deviceId(name));
            // Otherwise ONOS would keep the rules of a switch that is gone, and give them to the next with its id.
            ObjectNode basic = basic(device, name).put("purgeOnDisconnection", true);
            if (plan.speaksP4Runtime()) {
                InetSocketAddress address = addresses.get(name);
                String authority = InetAddresses.toUriString(address.getAddress()) + ":" + address.getPort();
                basic.put("driver", driver)
                        .put("pipeconf", "org.merp.v1model")
                        .put("managementAddress", "grpc://" + authority + "?device_id=" + plan.switchNumber(name));
                describePorts(name, device.putObject("ports"));
            } else {
                basic.put("driver", driver);
            }
        }
        ObjectNode hosts = root.putObject("hosts");
        for (SandboxPlan.Host host : plan.hosts()) {
            ObjectNode basic = basic(hosts.putObject(hostId(host)), host.name());
            basic.putArray("ips").add(host.ip());
            SandboxPlan.Cable cable = cables(host.name()).get(1);
            basic.putArray("locations").add(deviceId(cable.b()) + "/" + cable.bPort());
        }
        return root;
    }

    private static ObjectNode basic(ObjectNode subject, String name) {
        return subject.putObject("basic").put("name", name).put("owner", OWNER);
    }

    /** ONOS counts speeds in whole Mbit/s. Where all are alike, the app has the exact one from {@code linkRate}. */
    private void describePorts(String name, ObjectNode ports) {
        for (SandboxPlan.Cable cable : cables(name).values()) {
            int port = cable.aPort();
            ports.putObject(Integer.toString(port))
                    .put("number", port)
                    .put("name", SandboxPlan.interfaceName(name, port))
                    .put("enabled", true)
                    .put("type", "copper")
                    .put("speed", Math.max(1, cable.rateBps() / 1_000_000));
        }
    }

    /** By port, each with the node at its end {@code a}. */
    private Map<Integer, SandboxPlan.Cable> cables(String node) {
        Map<Integer, SandboxPlan.Cable> cables = new TreeMap<>();
        for (SandboxPlan.Cable cable : plan.cables()) {
            if (cable.a().equals(node)) {
                cables.put(cable.aPort(), cable);
            } else if (cable.b().equals(node)) {
                cables.put(
                        cable.bPort(),
                        new SandboxPlan.Cable(node, cable.bPort(), cable.a(), cable.aPort(), cable.rateBps()));
            }
        }
        return cables;
    }

    private String deviceId(String name) {
        return plan.speaksP4Runtime()
                ? "device:" + name
                : String.format(Locale.ROOT, "of:%016x", plan.switchNumber(name));
    }

    private static String hostId(SandboxPlan.Host host) {
        return host.mac().toUpperCase(Locale.ROOT) + "/None";
    }
}
