package org.merp.cli.onos;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.cli.Main;
import org.merp.onosclient.MockOnos;

/** Runs {@code merp onos enrol} against a mock of ONOS. RealOnosAdoptionTest runs it against the real one. */
class EnrolCommandTest {
    private MockOnos onos;

    @BeforeEach
    void start() throws IOException {
        onos = MockOnos.withApp();
        onos.stats = () -> Map.of("switches", onos.configuration.get("devices").size());
    }

    @AfterEach
    void stop() {
        onos.close();
    }

    @Test
    void givesTheConnectedSwitchesTheDriverAndTheRateAndKeepsTheirNames() {
        onos.devices.putAll(Map.of("of:1", true, "of:2", true, "of:3", false));
        onos.configuration.withObject("/devices/of:1/basic").put("name", "rack 1");

        assertThat(enrol(0, "--rate 2.5M")).contains("MERP runs 2 switches").doesNotContain("cables");

        JsonNode devices = onos.configuration.get("devices");
        assertThat(devices.findValuesAsText("driver")).containsExactly("merp-ovs", "merp-ovs");
        assertThat(devices.at("/of:1/basic/name").asText()).isEqualTo("rack 1");
        assertThat(onos.configuration.get("ports").fieldNames()).toIterable().containsExactly("of:1/1", "of:2/1");
        assertThat(onos.configuration.findValuesAsText("merpRate")).containsOnly("2500000");
    }

    @Test
    void remembersABmv2sProgramAndListsItsPortsAndASecondRunChangesNothing() {
        connect("device:s1", "bmv2:org.example.router");
        onos.configuration.withObject("/devices/device:s1/basic").put("pipeconf", "org.example.router");

        enrol(0, "");

        JsonNode device = onos.configuration.at("/devices/device:s1");
        assertThat(device.at("/basic/pipeconf").asText()).isEqualTo("org.merp.v1model");
        assertThat(device.at("/annotations/entries/merpBefore").asText()).isEqualTo("bmv2 org.example.router");
        assertThat(device.at("/ports/1/name").asText()).isEqualTo("uplink");

        onos.changes.clear();
        enrol(0, "");
        assertThat(onos.changes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "'', cannot schedule P4 and OpenFlow switches together",
        "of:7, has no device 'of:7'",
        "device:leaf, tofinoProgram first",
        "device:spine, MERP has no program for it",
        "of:1 --rate fast, --rate"
    })
    void refusesWhatItCannotRunAndChangesNothing(String arguments, String reason) {
        connect("of:1", "ovs");
        connect("device:leaf", "stratum-tofino");
        connect("device:spine", "stratum-fpm");

        assertThat(enrol(2, arguments)).hasLineCount(1).contains(reason);
        assertThat(onos.changes).isEmpty();
    }

    @Test
    void outlastsAReadThatFailsForAMomentButNotOneThatKeepsFailing() {
        connect("of:1", "ovs");

        onos.faultyReads.set(2);
        assertThat(enrol(0, "")).contains("MERP runs 1 switch");

        onos.faultyReads.set(100);
        assertThat(enrol(1, "")).hasLineCount(1).contains("status 500");
    }

    @Test
    void saysThatThereIsNoNetwork() {
        assertThat(enrol(2, "")).hasLineCount(1).contains("no switch connected");
    }

    @Test
    void failsIfTheAppDoesNotTakeTheSwitches() {
        connect("of:1", "ovs");
        onos.stats = () -> Map.of("switches", 0);

        assertThat(enrol(1, "--timeout 200ms")).contains("merp check").doesNotContain("MERP runs");
    }

    private void connect(String id, String driver) {
        onos.devices.put(id, true);
        onos.drivers.put(id, driver);
    }

    private String enrol(int status, String arguments) {
        String line = "onos enrol --url " + onos.url() + " --user admin --password " + MockOnos.PASSWORD;
        StringWriter output = new StringWriter();
        PrintWriter both = new PrintWriter(output, true);
        int actual = Main.commandLine().setOut(both).setErr(both).execute((line + " " + arguments).split(" "));
        assertThat(actual).as("%s", output).isEqualTo(status);
        return output.toString();
    }
}
