package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.dataplane.SwitchKind;
import org.merp.onosclient.MockOnos;
import org.merp.testbed.MachineRequirements;

/** Runs {@code merp testbed --controller onos:URL} on real switches, against a mock of ONOS's REST API. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MockOnosTestbedTest {
    @TempDir
    Path folder;

    private MockOnos onos;

    @BeforeEach
    void start() throws IOException {
        onos = MockOnos.withApp();
        needs(SwitchKind.OPEN_VSWITCH);
        Files.writeString(folder.resolve("flows.csv"), "id,src,dst,size_bytes,start_s\n1,h1,h2,200000,0\n");
    }

    @AfterEach
    void stop() {
        onos.close();
    }

    /** The embedded controller stands in for ONOS's OpenFlow port, outside the testbed's namespaces. */
    @Test
    void switchesReachAControllerOutsideAndOnosIsLeftAsItWas() throws Exception {
        onos.configuration.withObject("/devices/device:users/basic").put("name", "kept");
        String before = onos.state();
        onos.configuration.withObject("/devices/device:stale/basic").put("owner", "merp testbed");
        onos.devices.put("device:stale", false);
        onos.stats = () -> Map.of("leader", "mock", "switches", 1, "links", 0, "hosts", 2);

        try (TestbedProcess controller =
                new TestbedProcess(folder, "controller --openflow 0 --api 0 --link-rate 10M")) {
            String listening = controller.awaitOutput("listening openflow=");
            onos.openFlowPort = Integer.parseInt(listening.replaceFirst("(?s).*openflow=[\\d.]+:(\\d+).*", "$1"));
            try (TestbedProcess merp = testbed("--switch ovs --rate 10M")) {
                merp.awaitOutput("warming up");
                assertThat(onos.state())
                        .contains("\"linkRate\":\"10M\"", "\"driver\":\"merp-ovs\"", "[\"of:0000000000000001/2\"]");
                assertThat(merp.awaitExit(0)).contains("1 of 1 flows have ended");
            }
        }

        assertThat(onos.state()).isEqualTo(before);
    }

    @Test
    void ctrlCRemovesTheNetworkAndRestoresTheProperties() throws Exception {
        String before = onos.state();

        try (MockOnos sink = new MockOnos()) {
            onos.openFlowPort = URI.create(sink.url()).getPort();
            try (TestbedProcess merp = testbed("--switch ovs")) {
                awaitRegistration();
                merp.pressCtrlC();
                assertThat(merp.awaitExit(130)).doesNotContain("Exception", "Traceback", "warning");
            }
        }

        assertThat(onos.state()).isEqualTo(before);
    }

    @Test
    void p4SwitchAnswersAtItsManagementAddressOnLoopback() throws Exception {
        needs(SwitchKind.BMV2);
        try (TestbedProcess merp = testbed("--switch bmv2")) {
            awaitRegistration();
            URI address = URI.create(onos.configuration
                    .at("/devices/device:s1/basic/managementAddress")
                    .asText());
            assertThat(address).hasHost("127.0.0.1").hasQuery("device_id=1");
            try (Socket grpc = new Socket(address.getHost(), address.getPort())) {
                assertThat(grpc.getInputStream().readNBytes(4)[3])
                        .as("the type of HTTP/2's first frame, SETTINGS")
                        .isEqualTo((byte) 4);
            }
            merp.pressCtrlC();
            merp.awaitExit(130);
        }
    }

    @Test
    void refusesAnOnosThatIsInUse() throws Exception {
        onos.devices.put("of:00000000000000aa", true);
        assertThat(refusal()).contains("already controls 'of:00000000000000aa'");

        onos.devices.clear();
        onos.configuration.withObject("/devices/of:0000000000000001/basic").put("name", "mine");
        assertThat(refusal()).contains("already has a network configuration for of:0000000000000001");
    }

    @Test
    void saysHowToInstallAMissingApp() throws Exception {
        onos.close();
        onos = new MockOnos();

        assertThat(refusal()).contains("run 'merp onos install --url " + onos.url());
    }

    private String refusal() throws Exception {
        String before = onos.state();
        try (TestbedProcess merp = testbed("--switch ovs")) {
            String output = merp.awaitExit(1);
            assertThat(onos.state()).isEqualTo(before);
            return output;
        }
    }

    private void awaitRegistration() throws InterruptedException {
        while (!onos.state().contains("merp testbed")) {
            Thread.sleep(20);
        }
    }

    private TestbedProcess testbed(String options) throws IOException {
        return new TestbedProcess(
                folder,
                "testbed --topology star:2 --flows flows.csv --scheme merp --controller onos:" + onos.url()
                        + " --user admin --password " + MockOnos.PASSWORD + " " + options);
    }

    private static void needs(SwitchKind kind) {
        List<String> missing = MachineRequirements.missing(kind);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
    }
}
