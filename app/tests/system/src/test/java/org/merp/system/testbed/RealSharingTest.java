package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.dataplane.SwitchKind;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.sandbox.Sandbox;

/** Runs the kernel's TCP beside {@code merp send}, on one link of a real Open vSwitch. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealSharingTest {
    private static final int RATE_BPS = 8_000_000;

    @TempDir
    Path folder;

    @BeforeEach
    void needsTheTestbedAndItsPrograms() {
        List<String> missing = MachineRequirements.missing(SwitchKind.OPEN_VSWITCH);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
        for (String program : List.of("iperf3", "curl")) {
            assumeTrue(
                    Stream.of(System.getenv("PATH").split(":", -1))
                            .anyMatch(place -> Files.isExecutable(Path.of(place, program))),
                    "needs " + program);
        }
    }

    @Test
    void tcpKeepsItsHalfOfALinkThatMerpWouldFill() throws Exception {
        JsonNode seen = measure();

        assertThat(seen.get("tcp_bps").asDouble()).as("%s", seen).isGreaterThanOrEqualTo(0.4 * RATE_BPS);
        assertThat(seen.get("merp_bps").asDouble()).as("%s", seen).isGreaterThanOrEqualTo(0.4 * RATE_BPS);
        assertThat(seen.get("curl_beside_merp_s").asDouble())
                .isLessThanOrEqualTo(1.5 * seen.get("curl_beside_tcp_s").asDouble());
    }

    private JsonNode measure() throws Exception {
        Path script = Sandbox.pythonPath().resolve("tests/share_link.py");
        String command = "testbed --switch ovs --topology star:3 --shell --rate " + RATE_BPS;
        try (TestbedProcess merp = new TestbedProcess(folder, command)) {
            merp.type("sh " + Sandbox.PYTHON + " -B '" + script + "' > seen.json");
            merp.type("exit");
            assertThat(merp.awaitExit(0)).doesNotContain("Traceback", "gave up waiting");
        }
        return new ObjectMapper().readTree(folder.resolve("seen.json").toFile());
    }
}
