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
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.dataplane.SwitchKind;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.sandbox.Sandbox;

/** A flooding host and a full disk, on real Open vSwitch. One testbed serves both, since starting it takes longest. */
class RealFaultsTest {
    private static final String PROMPT = """
            h2 merp receive --bind h2 --port 9000 --dir inbox > flooded.log 2>&1 &
            h4 mount -t tmpfs -o size=1m none disk
            h4 merp receive --bind h4 --port 9000 --dir disk > full.log 2>&1 &
            h2 until grep -q 9000 flooded.log && grep -q 9000 full.log; do sleep 0.1; done
            h3 %s -B '%s' h2 9000 inbox/victim > flood.json &
            h1 until [ -e flooding ]; do sleep 0.1; done; merp send h2:9000 victim > victim.log 2>&1
            h3 wait
            sh for try in 1 2 3; do merp stats --json > stats.json && break; done 2> stats.log
            h1 (merp send h4:9000 large; echo "exit $?") > large.log 2>&1 &
            h3 (merp send h4:9000 medium; echo "exit $?") > medium.log 2>&1
            h1 wait
            h1 merp send h4:9000 small
            h4 cp -r disk/. kept
            exit
            """;

    @TempDir
    static Path folder;

    @BeforeAll
    @Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    static void runTheTestbed() throws Exception {
        List<String> missing = MachineRequirements.missing(SwitchKind.OPEN_VSWITCH);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
        Files.createDirectory(folder.resolve("disk"));
        write("victim", 2_000_000);
        write("large", 700_000);
        write("medium", 500_000);
        write("small", 100_000);
        Path flooder = Sandbox.pythonPath().resolve("tests/flood_syns.py");
        try (TestbedProcess merp =
                new TestbedProcess(folder, "testbed --switch ovs --topology star:4 --rate 10M --shell")) {
            merp.type(PROMPT.formatted(Sandbox.PYTHON, flooder).strip());
            assertThat(merp.awaitExit(0)).doesNotContain("Traceback");
        }
    }

    @Test
    void aFloodOfSynsNeitherExhaustsTheControllerNorStallsAFlowToTheSameReceiver() throws IOException {
        assertThat(folder.resolve("inbox/victim")).hasSameBinaryContentAs(folder.resolve("victim"));
        assertThat(json("flood.json").get("file_came").asBoolean())
                .as("the flow ended while the flood went on")
                .isTrue();
        assertThat(folder.resolve("stats.json"))
                .as(Files.readString(folder.resolve("stats.log")))
                .isNotEmptyFile();
        JsonNode stats = json("stats.json");
        assertThat(stats.at("/counters/over_share_packets").asLong()).isPositive();
        assertThat(stats.at("/counters/dropped_packets").asLong(-1)).isZero();
        assertThat(stats.get("flows").asLong()).isLessThanOrEqualTo(257);
    }

    @Test
    void ofTwoTransfersThatDoNotBothFitOneFailsAndTheReceiverGoesOn() throws IOException {
        boolean largeWon = Files.exists(folder.resolve("kept/large"));
        String winner = largeWon ? "large" : "medium";
        assertThat(folder.resolve("kept").toFile().list()).containsExactlyInAnyOrder(winner, "small");
        for (String name : List.of(winner, "small")) {
            assertThat(folder.resolve("kept/" + name)).hasSameBinaryContentAs(folder.resolve(name));
        }
        assertThat(folder.resolve(winner + ".log")).content().endsWith("exit 0\n");
        assertThat(folder.resolve(largeWon ? "medium.log" : "large.log"))
                .content()
                .contains("could not store")
                .endsWith("exit 1\n");
    }

    private static void write(String name, int sizeBytes) throws IOException {
        byte[] content = new byte[sizeBytes];
        new Random(sizeBytes).nextBytes(content);
        Files.write(folder.resolve(name), content);
    }

    private static JsonNode json(String name) throws IOException {
        return new ObjectMapper().readTree(folder.resolve(name).toFile());
    }
}
