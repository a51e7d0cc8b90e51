package org.merp.onosclient;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.merp.experiment.InputException;
import org.merp.text.UserText;

/** A switch that ONOS has, as its REST API shows it. */
public record KnownSwitch(String id, String driver, List<Port> ports) {
    /**
     * A port that carries traffic.
     *
     * @param mac in lower case; empty if the switch does not say
     */
    public record Port(long number, String name, String mac, long speedMbps) {}

    /** Those with these ids, or with none given all that are connected, in the order of their ids. */
    public static List<KnownSwitch> read(OnosRest onos, List<String> ids) throws IOException {
        List<KnownSwitch> switches = new ArrayList<>();
        for (JsonNode device : onos.get("/v1/devices").path("devices")) {
            String id = device.path("id").asText();
            boolean isWanted = ids.isEmpty()
                    ? device.path("available").asBoolean()
                            && device.path("type").asText().equals("SWITCH")
                    : ids.contains(id);
            if (isWanted) {
                switches.add(new KnownSwitch(id, driver(device), ports(onos, id)));
            }
        }
        for (String id : ids) {
            if (switches.stream().noneMatch(known -> known.id.equals(id))) {
                throw new InputException(onos + " has no device " + UserText.quote(id));
            }
        }
        switches.sort(Comparator.comparing(KnownSwitch::id));
        return switches;
    }

    public boolean speaksOpenFlow() {
        return id.startsWith("of:");
    }

    /** Without the pipeconf's name, which ONOS joins to a P4 device's. */
    private static String driver(JsonNode device) {
        return device.path("driver").asText().replaceFirst(":.*", "");
    }

    private static List<Port> ports(OnosRest onos, String id) throws IOException {
        String path = "/v1/devices/" + URLEncoder.encode(id, StandardCharsets.UTF_8) + "/ports";
        List<Port> ports = new ArrayList<>();
        // A device that changes its program leaves ONOS for a moment.
        for (JsonNode port : onos.find(path).orElse(MissingNode.getInstance()).path("ports")) {
            // A port is a number, a word such as "local", or a number with a name: "[s1-eth1](1)".
            String text = port.path("port").asText();
            String number = text.replaceFirst("\\[.*]\\((\\d+)\\)", "$1");
            if (number.matches("\\d{1,10}")) {
                ports.add(new Port(
                        Long.parseLong(number),
                        port.at("/annotations/portName").asText(text.replaceFirst("\\[(.*)].*", "$1")),
                        port.at("/annotations/portMac").asText().toLowerCase(Locale.ROOT),
                        port.path("portSpeed").asLong()));
            }
        }
        ports.sort(Comparator.comparingLong(Port::number));
        return ports;
    }
}
