package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.dataplane.SwitchKind;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.sandbox.JavaCommand;
import org.merp.testbed.sandbox.Sandbox;

/** What the controller makes of real hosts and links that are not the usual ones, seen at the testbed's prompt. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealPathsTest {
    private static final String AWAIT_RECEIVER = "h2 until grep -q 9000 log; do sleep 0.1; done";
    private static final String SEND = "sh " + Sandbox.PYTHON + " -B '"
            + Sandbox.pythonPath().resolve("tests/capture_path.py") + "' merp send h2:9000 file > seen.json";
    private static final String RECEIVE = "h2 merp receive --bind h2 --port 9000 --dir inbox > log 2>&1 &";
    private static final String STATS = "merp stats --json > stats.json";

    @TempDir
    Path folder;

    @Test
    void packetsMeetTheirRuleAtMtu1450OnOpenVSwitch() throws Exception {
        sendAtMtu1450(
                SwitchKind.OPEN_VSWITCH,
                "sh while sleep 0.1; do ovs-ofctl -O OpenFlow13 dump-flows s1 table=1; done > rules 2>&1 &");

        long matched = Pattern.compile("n_packets=(\\d+),.*tp_dst=9000")
                .matcher(Files.readString(folder.resolve("rules")))
                .results()
                .mapToLong(rule -> Long.parseLong(rule.group(1)))
                .max()
                .orElse(0);
        assertThat(matched).isGreaterThan(json("seen.json").get("data").asLong() * 3 / 4);
    }

    @Test
    void packetsMeetTheirRuleAtMtu1450OnBmv2() throws Exception {
        sendAtMtu1450(SwitchKind.BMV2, "");

        JsonNode seen = json("seen.json");
        assertThat(seen.get("data_with_esr").asLong())
                .isGreaterThan(seen.get("data").asLong() * 3 / 4);
    }

    /** The file is larger than what a receiver buffers. */
    @ParameterizedTest
    @EnumSource(names = "TOFINO", mode = EnumSource.Mode.EXCLUDE)
    void flowBehindASlowDiskIsNotDemoted(SwitchKind kind) throws Exception {
        byte[] content = file(12_000_000);
        List<String> receiver = JavaCommand.of(SlowReceiver.class, List.of("10.0.0.2", "inbox"));
        Files.writeString(folder.resolve("receive"), "exec '" + String.join("' '", receiver) + "'\n");

        atThePrompt(kind, "--topology star:2 --rate 30M", "h2 sh receive > log 2>&1 &", AWAIT_RECEIVER, SEND, STATS);

        assertThat(folder.resolve("inbox/file")).hasBinaryContent(content);
        assertThat(json("seen.json").get("shut_windows").asLong()).isPositive();
        assertThat(json("stats.json").at("/counters/rule_changes").asLong()).isPositive();
        assertThat(json("stats.json").at("/counters/demoted_flows").asText()).isEqualTo("0");
    }

    @Test
    void controllerAndHostsAreToldTheTestbedsSettings() throws Exception {
        atThePrompt(
                SwitchKind.OPEN_VSWITCH,
                "--topology tree:2x2 --rate 6M --uplink-rate 2M --fairness 1.5",
                RECEIVE,
                AWAIT_RECEIVER,
                "h2 tr '\\0' '\\n' < /proc/$!/environ > environment",
                "merp paths 10.0.0.1 10.0.0.2 1MB --json > near.json",
                "merp paths 10.0.0.1 10.0.0.3 1MB --json > far.json",
                STATS);

        assertThat(json("near.json").at("/paths/0/tail_rate_bps").asDouble()).isEqualTo(6e6);
        assertThat(json("far.json").at("/paths/0/tail_rate_bps").asDouble()).isEqualTo(2e6);
        assertThat(json("stats.json").at("/settings/fairness").asDouble()).isEqualTo(1.5);
        assertThat(Files.readAllLines(folder.resolve("environment"))).contains("MERP_RATE=6M");
    }

    private void sendAtMtu1450(SwitchKind kind, String watcher) throws Exception {
        byte[] content = file(1_000_000);

        atThePrompt(
                kind,
                "--topology star:2 --rate 4M",
                "h1 ip link set h1-eth1 mtu 1450",
                "h2 ip link set h2-eth1 mtu 1450",
                RECEIVE,
                AWAIT_RECEIVER,
                watcher,
                SEND);

        assertThat(folder.resolve("inbox/file")).hasBinaryContent(content);
        assertThat(json("seen.json").get("largest_bytes").asInt()).isEqualTo(1450);
    }

    private byte[] file(int sizeBytes) throws IOException {
        byte[] content = new byte[sizeBytes];
        new Random(1).nextBytes(content);
        Files.write(folder.resolve("file"), content);
        Files.createDirectory(folder.resolve("inbox"));
        return content;
    }

    private void atThePrompt(SwitchKind kind, String options, String... lines) throws Exception {
        List<String> missing = MachineRequirements.missing(kind);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
        try (TestbedProcess merp = new TestbedProcess(folder, "testbed --shell --switch " + kind.key + " " + options)) {
            for (String line : lines) {
                merp.type(line);
            }
            merp.type("exit");
            assertThat(merp.awaitExit(0)).doesNotContain("Traceback", "The controller takes");
        }
    }

    private JsonNode json(String name) throws IOException {
        return new ObjectMapper().readTree(folder.resolve(name).toFile());
    }
}
