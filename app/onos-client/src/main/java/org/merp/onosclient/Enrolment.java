package org.merp.onosclient;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.merp.experiment.InputException;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/** Hands switches that ONOS has to MERP's app, by adding to their network configuration. */
public final class Enrolment {
    private static final String CONFIGURATION = "/v1/network/configuration";
    private static final String PREFIX = "merp-";
    private static final Set<String> BMV2_DRIVERS = Set.of("bmv2", "stratum-bmv2");
    private static final String TOFINO_DRIVER = "stratum-tofino";

    private final OnosRest onos;
    private final List<KnownSwitch> switches;
    private final JsonNode before;
    private final ObjectNode changes = JsonNodeFactory.instance.objectNode();

    /** Changes nothing yet. Refuses, with an InputException, switches that the app cannot run, alone or together. */
    public Enrolment(OnosRest onos, List<KnownSwitch> switches) throws IOException {
        this.onos = onos;
        this.switches = switches;
        if (switches.isEmpty()) {
            throw new InputException(onos + " has no switch connected; start the network first, and give each"
                    + " Open vSwitch bridge protocols=OpenFlow13");
        }
        refuseMix();
        before = onos.get(CONFIGURATION);
        for (KnownSwitch known : switches) {
            if (!known.driver().startsWith(PREFIX)) {
                enrol(known);
            }
        }
    }

    /** Tells the app a port's rate, whatever its switch states. */
    public void setRate(KnownSwitch known, KnownSwitch.Port port, long rateBps) {
        change("ports", known.id() + "/" + port.number(), "annotations")
                .withObjectProperty("entries")
                .put("merpRate", Long.toString(rateBps));
    }

    /** Returns once the app has routed every switch that is connected and enrolled. */
    public void apply(Duration patience) throws IOException {
        if (!changes.isEmpty()) {
            onos.post(CONFIGURATION, changes);
        }
        if (!Poller.until(patience, this::isRouted)) {
            throw new IOException("MERP's app in " + onos + " has not taken all the switches after "
                    + QuantityText.exactTime(patience.toNanos()) + "; 'merp check' may say why");
        }
    }

    private boolean isRouted() throws IOException {
        long others = KnownSwitch.read(onos, List.of()).stream()
                .filter(known -> known.driver().startsWith(PREFIX))
                .filter(known -> switches.stream().map(KnownSwitch::id).noneMatch(known.id()::equals))
                .count();
        return InstalledApp.stats(onos)
                .filter(stats -> stats.path("switches").asLong() >= switches.size() + others)
                .isPresent();
    }

    private void refuseMix() throws IOException {
        KnownSwitch first = switches.get(0);
        Optional<KnownSwitch> other = KnownSwitch.read(onos, List.of()).stream()
                .filter(known -> known.driver().startsWith(PREFIX) && known.speaksOpenFlow() != first.speaksOpenFlow())
                .findFirst()
                .or(() -> switches.stream()
                        .filter(known -> known.speaksOpenFlow() != first.speaksOpenFlow())
                        .findFirst());
        if (other.isPresent()) {
            throw new InputException("MERP cannot schedule P4 and OpenFlow switches together, such as "
                    + UserText.quote(first.id()) + " and "
                    + UserText.quote(other.get().id())
                    + "; name the devices of one kind");
        }
    }

    private void enrol(KnownSwitch known) throws IOException {
        ObjectNode basic = change("devices", known.id(), "basic");
        if (known.speaksOpenFlow()) {
            basic.put("driver", PREFIX + "ovs");
            return;
        }
        boolean isTofino = known.driver().equals(TOFINO_DRIVER);
        if (isTofino && !hasTofinoProgram()) {
            throw new InputException(UserText.quote(known.id())
                    + " is a Tofino; set the app's property tofinoProgram first, or name the devices to enrol");
        }
        if (!isTofino && !BMV2_DRIVERS.contains(known.driver())) {
            throw new InputException(UserText.quote(known.id()) + " has the driver " + UserText.quote(known.driver())
                    + ", and MERP has no program for it; name the devices to enrol");
        }
        // By this the app gives the device back when it is deactivated.
        change("devices", known.id(), "annotations")
                .withObjectProperty("entries")
                .put("merpBefore", known.driver() + " " + basic.path("pipeconf").asText());
        basic.put("driver", PREFIX + (isTofino ? "tofino" : "bmv2"))
                .put("pipeconf", isTofino ? "org.merp.tna" : "org.merp.v1model");
        if (!before.path("devices").path(known.id()).has("ports")) {
            ObjectNode ports = change("devices", known.id(), "ports");
            for (KnownSwitch.Port port : known.ports()) {
                ports.putObject(Long.toString(port.number()))
                        .put("number", port.number())
                        .put("name", port.name())
                        .put("enabled", true)
                        .put("type", "copper")
                        .put("speed", port.speedMbps());
            }
        }
    }

    private boolean hasTofinoProgram() throws IOException {
        return onos.find("/v1/configuration/org.merp.onos.Merp")
                .map(properties -> properties.findPath("tofinoProgram"))
                .filter(folder -> folder.isTextual() && !folder.asText().equals("none"))
                .isPresent();
    }

    /** ONOS replaces a subject's whole configuration under a key, so a change starts from what is there. */
    private ObjectNode change(String subjects, String subject, String key) {
        ObjectNode changed = changes.withObjectProperty(subjects).withObjectProperty(subject);
        if (!changed.has(key) && before.path(subjects).path(subject).path(key).isObject()) {
            changed.set(key, before.get(subjects).get(subject).get(key).deepCopy());
        }
        return changed.withObjectProperty(key);
    }
}
