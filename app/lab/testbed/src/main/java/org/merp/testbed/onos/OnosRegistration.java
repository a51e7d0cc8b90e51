package org.merp.testbed.onos;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Streams;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.onosclient.InstalledApp;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.OnosUrl;
import org.merp.onosclient.Poller;
import org.merp.text.UserText;

/** What one run adds to ONOS and changes there, until it is withdrawn. Thread-safe. */
final class OnosRegistration {
    private static final String CONFIGURATION = "/v1/network/configuration";
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final Duration HOSTS_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration HANG_UP = Duration.ofSeconds(1);

    private final OnosRest onos;
    private final Map<String, String> earlierProperties = new HashMap<>();
    private boolean withdrawn;

    /** Refuses an ONOS that is in use, and clears away what a testbed that was killed left there. */
    OnosRegistration(OnosRest onos, NetworkConfiguration network) throws IOException {
        this.onos = onos;
        for (OnosUrl url : onos.nodes()) {
            if (!InstalledApp.answers(onos.at(url))) {
                throw new IOException(
                        "ONOS at " + url + " is not running MERP's app; run 'merp onos install --url " + url + "'");
            }
        }
        List<String> connected = availableDevices();
        if (!connected.isEmpty()) {
            throw new IOException(onos + " already controls " + UserText.quote(connected.get(0))
                    + "; the testbed changes the app's settings, so it needs an ONOS with no other switch connected");
        }
        JsonNode configured = onos.get(CONFIGURATION);
        refuseTaken(configured.path("devices"), network.deviceIds());
        refuseTaken(configured.path("hosts"), network.hostIds());
        removeNetwork();
    }

    synchronized void add(Object networkConfiguration, Map<String, String> properties) throws IOException {
        if (withdrawn) {
            throw new IOException("interrupted");
        }
        JsonNode present = properties();
        Map<String, String> changes = new HashMap<>();
        for (Map.Entry<String, String> property : properties.entrySet()) {
            JsonNode earlier = present.path(property.getKey());
            if (earlier.isMissingNode()) {
                throw new IOException("MERP's app in " + onos + " has no property " + property.getKey()
                        + "; upgrade it with 'merp onos install'");
            }
            if (!earlier.asText().equals(property.getValue())) {
                earlierProperties.put(property.getKey(), earlier.asText());
                changes.put(property.getKey(), property.getValue());
            }
        }
        onos.post(InstalledApp.PROPERTIES, changes);
        onos.post(CONFIGURATION, networkConfiguration);
    }

    /** ONOS takes any value, and the app then puts back one that it cannot use. */
    void checkKept(Map<String, String> properties) throws IOException {
        JsonNode present = properties();
        for (Map.Entry<String, String> property : properties.entrySet()) {
            if (!present.path(property.getKey()).asText().equals(property.getValue())) {
                throw new IOException("MERP's app in " + onos + " refused " + property + "; ONOS's log says why");
            }
        }
    }

    /** Call it once the switches are cut off. Later calls do nothing. */
    synchronized void withdraw() throws IOException {
        if (!withdrawn) {
            withdrawn = true;
            try {
                removeNetwork();
            } finally {
                onos.post(InstalledApp.PROPERTIES, earlierProperties);
            }
        }
    }

    private JsonNode properties() throws IOException {
        return onos.get(InstalledApp.PROPERTIES).path(InstalledApp.COMPONENT);
    }

    private void refuseTaken(JsonNode subjects, Collection<String> wanted) throws IOException {
        for (String id : wanted) {
            if (!subjects.path(id).isEmpty() && !NetworkConfiguration.isTestbeds(subjects.path(id))) {
                throw new IOException(onos + " already has a network configuration for " + id
                        + ", which the testbed would overwrite; remove it first");
            }
        }
    }

    /**
     * The order matters. ONOS purges a lost device's rules only while its configuration asks for that, and cannot even
     * list a P4 device whose configuration is gone.
     */
    private void removeNetwork() throws IOException {
        JsonNode configured = onos.get(CONFIGURATION);
        List<String> devices = testbeds(configured.path("devices"));
        List<String> hosts = testbeds(configured.path("hosts"));
        Poller.until(TIMEOUT, () -> availableDevices().stream().noneMatch(devices::contains));
        for (String host : hosts) {
            onos.delete(CONFIGURATION + "/hosts/" + encode(host));
        }
        hangUp(devices, configured.path("devices"));
        if (!Poller.until(TIMEOUT, () -> deleteDevices(devices))) {
            throw new IOException(onos + " does not delete " + known("devices", devices));
        }
        // ONOS logs an error if it is asked to delete what it does not have, and hosts go with their configuration.
        Poller.until(HOSTS_TIMEOUT, () -> known("hosts", hosts).isEmpty());
        for (String host : known("hosts", hosts)) {
            onos.delete("/v1/hosts/" + host);
        }
        for (String device : devices) {
            onos.delete(CONFIGURATION + "/devices/" + encode(device));
        }
    }

    /**
     * Takes away the P4 devices' addresses. ONOS then drops their connections, which it cannot do without the rest of
     * their configuration, and does not bring a deleted device back. Nothing shows when it is done.
     */
    private void hangUp(List<String> devices, JsonNode configured) throws IOException {
        Map<String, Object> changed = new HashMap<>();
        for (String device : devices) {
            ObjectNode basic = configured.path(device).path("basic").deepCopy();
            if (basic.remove("managementAddress") != null) {
                changed.put(device, Map.of("basic", basic));
            }
        }
        if (!changed.isEmpty()) {
            onos.post(CONFIGURATION, Map.of("devices", changed));
            Uninterruptibles.sleepUninterruptibly(HANG_UP);
        }
    }

    /**
     * Returns whether none was left. ONOS ignores the request if it loses the mastership that it has just taken for the
     * purpose.
     */
    private boolean deleteDevices(List<String> devices) throws IOException {
        List<String> left = known("devices", devices);
        for (String device : left) {
            onos.delete("/v1/devices/" + encode(device));
        }
        return left.isEmpty();
    }

    /** Those of the ids that ONOS has among its devices or hosts. */
    private List<String> known(String kind, List<String> ids) throws IOException {
        return Streams.stream(onos.get("/v1/" + kind).path(kind))
                .map(subject -> subject.path("id").asText())
                .filter(ids::contains)
                .toList();
    }

    private List<String> availableDevices() throws IOException {
        return Streams.stream(onos.get("/v1/devices").path("devices"))
                .filter(device -> device.path("available").asBoolean())
                .map(device -> device.path("id").asText())
                .toList();
    }

    private static List<String> testbeds(JsonNode subjects) {
        return Streams.stream(subjects.fieldNames())
                .filter(id -> NetworkConfiguration.isTestbeds(subjects.get(id)))
                .toList();
    }

    private static String encode(String id) {
        return URLEncoder.encode(id, StandardCharsets.UTF_8);
    }
}
