package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.dataplane.SwitchKind;
import org.merp.dataplane.p4.StandInFolder;

/** A real ONOS over a fat-tree of mock Tofinos. It must share this machine's loopback and files. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealOnosTofinoTest {
    private static final String PROPERTIES = "/v1/configuration/org.merp.onos.Merp";
    private static final String CONFIGURATION = "/v1/network/configuration";

    @TempDir
    Path folder;

    @Test
    void everyEntryIsTakenByAStrictServerAndByPi() throws Exception {
        RealOnos onos = new RealOnos(folder, SwitchKind.OPEN_VSWITCH);
        assumeTrue(onos.urls.matches("http://(localhost|127.0.0.1):\\d+/?"), "needs one ONOS on loopback");
        try (TofinoFabric fabric = new TofinoFabric()) {
            ObjectNode network = JsonNodeFactory.instance.objectNode();
            fabric.switches.forEach((name, chip) -> {
                chip.keepsOrder = true;
                ObjectNode device = network.withObjectProperty("devices").putObject("device:" + name);
                device.putObject("basic")
                        .put("driver", "merp-tofino")
                        .put("pipeconf", "org.merp.tna")
                        .put(
                                "managementAddress",
                                "grpc://127.0.0.1:" + chip.address().getPort() + "?device_id=1");
                TofinoFabric.PORTS.forEach(port -> device.withObjectProperty("ports")
                        .putObject("" + port)
                        .put("number", port)
                        .put("name", "" + port)
                        .put("enabled", true)
                        .put("type", "copper")
                        .put("speed", 100_000));
            });
            setProgram(onos, StandInFolder.write(folder.resolve("tofino")).toString());
            try {
                onos.rest.post(CONFIGURATION, network);
                RealOnos.await(
                        "every link is found", () -> onos.stats().path("links").asInt() == 32);
                fabric.assertIsRunRightly();
                RealOnos.await(
                        "ONOS has read every rule back",
                        () -> !onos.settledRuleIds().isEmpty());
                assertThat(fabric.switches.values())
                        .flatMap(chip -> chip.entities.faults)
                        .isEmpty();
            } finally {
                remove(onos, network.get("devices"));
                setProgram(onos, "none");
            }
            onos.assertHoldsNoNetwork();
            fabric.assertPiTakesEveryUpdate(folder);
        }
    }

    /** Without their addresses ONOS hangs up on the devices, and does not bring a deleted one back. */
    private static void remove(RealOnos onos, JsonNode devices) throws Exception {
        devices.forEach(device -> ((ObjectNode) device.get("basic")).remove("managementAddress"));
        onos.rest.post(CONFIGURATION + "/devices", devices);
        RealOnos.await("the devices are gone", () -> {
            Thread.sleep(2000);
            JsonNode left = onos.rest.get("/v1/devices").get("devices");
            for (JsonNode device : left) {
                onos.rest.delete("/v1/devices/" + device.get("id").asText());
            }
            return left.isEmpty();
        });
        for (JsonNode host : onos.rest.get("/v1/hosts").get("hosts")) {
            onos.rest.delete("/v1/hosts/" + host.get("id").asText());
        }
        for (Map.Entry<String, JsonNode> device : devices.properties()) {
            onos.rest.delete(CONFIGURATION + "/devices/" + device.getKey());
        }
    }

    private static void setProgram(RealOnos onos, String folder) throws IOException {
        onos.rest.post(PROPERTIES, JsonNodeFactory.instance.objectNode().put("tofinoProgram", folder));
    }
}
