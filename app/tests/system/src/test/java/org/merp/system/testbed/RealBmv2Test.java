package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.core.flow.Priority;
import org.merp.dataplane.SwitchKind;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.sandbox.Sandbox;

/** Runs {@code merp testbed} on real Mininet and BMv2. The testbed itself checks every byte of a trace. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealBmv2Test {
    private static final int RATE_BPS = 2_000_000;

    @TempDir
    Path folder;

    @BeforeEach
    void needsRootAndBmv2() {
        List<String> missing = MachineRequirements.missing(SwitchKind.BMV2);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
    }

    @Test
    void merpAndTcpDeliverOneTraceOnTheSwitchThatAutoPicks() throws Exception {
        String trace = "long,h1,h3,300000,0\nshort,h2,h3,50000,0.2\nempty,h3,h1,0,0.3\nbyte,h2,h1,1,0.3\n";

        assertThat(replay(trace, "--topology star:3", 8)).contains("on BMv2");

        assertThat(counters("controller_rule_changes"))
                .map(changes -> changes > 0)
                .containsExactly(true, false);
        assertThat(counters("controller_switch_errors")).containsExactly(0L, 0L);
    }

    /** The first flow needs 1.3 s alone. */
    @Test
    void peqAndMcpGiveUpAHopelessFlowAndMeetALooseDeadline() throws Exception {
        Files.writeString(
                folder.resolve("flows.csv"),
                "id,src,dst,size_bytes,start_s,deadline_s\nhopeless,h1,h3,300000,0,0.5\nloose,h2,h3,100000,0,20\n");
        String options = "--topology star:3 --scheme peq,mcp --rate " + RATE_BPS;

        try (TestbedProcess merp = new TestbedProcess(folder, "testbed --flows flows.csv --out out " + options)) {
            merp.awaitExit(0);
        }

        assertThat(Files.readAllLines(folder.resolve("out/flows.csv")).subList(1, 5))
                .map(row -> row.replaceFirst("(\\w+,\\w+),.*,", "$1,"))
                .containsExactly("peq,hopeless,false", "peq,loose,true", "mcp,hopeless,false", "mcp,loose,true");
    }

    @Test
    void restartedSwitchesGetTheirPipelineBackAndTheirTransfersFinish() throws Exception {
        String trace = "1,h1,h4,400000,0\n2,h3,h2,300000,0.05\n3,h2,h1,100000,0.6\n";
        String options = "--topology tree:2x2 --scheme merp --restart-switch c1@300ms --restart-switch e1@500ms";

        assertThat(replay(trace, options, 3)).doesNotContain("was over before");

        assertThat(counters("controller_switch_errors")).containsExactly(0L);
    }

    @Test
    void flowsLeaveAFatTreeLinkThatIsCut() throws Exception {
        StringBuilder trace = new StringBuilder();
        for (int i = 0; i < 6; i++) {
            trace.append(String.format(Locale.ROOT, "%d,h%d,h%d,30000,0.0%d%n", i, 1 + i % 2, 5 + i, i));
            trace.append(String.format(Locale.ROOT, "%d,h%d,h%d,30000,0.0%d%n", 6 + i, 5 + i, 1 + i % 2, i));
        }

        assertThat(replay(trace.toString(), "--topology fattree:4 --rate 1M --scheme merp --fail a1-e1@200ms", 12))
                .doesNotContain("was over before");
    }

    @Test
    void aCutCableLeavesItsSwitchsOtherPortsWorkingAndCanBeMended() throws Exception {
        atThePrompt(
                "link h3 s1 down",
                "h1 ping -c 1 -W 5 h2 && touch beside",
                "h1 ping -c 1 -W 0.5 h3 && touch across",
                "link h3 s1 up",
                "h1 ping -c 1 -W 5 h3 && touch mended");

        assertThat(folder.resolve("beside")).exists();
        assertThat(folder.resolve("across")).doesNotExist();
        assertThat(folder.resolve("mended")).exists();
    }

    @Test
    void programGivesAnUrgentFlowAllItSendsAndALongOneTheRest() throws Exception {
        atThePrompt(script("saturate_port.py") + " " + RATE_BPS + " > seen.json");

        JsonNode seen = json("seen.json");
        List<JsonNode> high = arrivals(seen, "short");
        List<JsonNode> low = arrivals(seen, "long");
        assertThat(high)
                .hasSize(seen.at("/sent/short").asInt())
                .allMatch(packet -> packet.get("dscp").asInt() == Priority.HIGH.dscp());
        assertThat(low).hasSizeLessThan(seen.at("/sent/long").asInt());
        assertThat(low)
                .map(packet -> packet.get("dscp").asInt())
                .contains(Priority.LOW.dscp())
                .doesNotContain(Priority.HIGH.dscp());
        double from = high.get(0).get("at").asDouble();
        double until = high.get(high.size() - 1).get("at").asDouble();
        double leftBytes = (until - from) * RATE_BPS / 8 - bytes(high, from, until);
        assertThat(bytes(low, from, until) / leftBytes).isBetween(0.7, 1.05);
    }

    @Test
    void captureShowsTheSwitchLoweringBothRatesBeforeAndAfterItsRestart() throws Exception {
        byte[] content = new byte[400_000];
        new Random(1).nextBytes(content);
        Files.write(folder.resolve("one"), content);
        Files.write(folder.resolve("two"), content);
        Files.createDirectory(folder.resolve("inbox"));
        String send = script("capture_rates.py") + " merp send --rate 3M h2:9000 ";

        atThePrompt(
                "h2 merp receive --bind h2 --port 9000 --dir inbox > log 2>&1 &",
                "h2 until grep -q 9000 log; do sleep 0.1; done",
                send + "one > one.json",
                "sh kill -KILL $(cat /dev/shm/bmv2/s1.pid)",
                send + "two > two.json");

        for (String name : List.of("one", "two")) {
            JsonNode seen = json(name + ".json");
            assertThat(folder.resolve("inbox").resolve(name)).hasBinaryContent(content);
            assertThat(seen.at("/before/asr/0").asLong()).isGreaterThan(RATE_BPS / 1000);
            assertThat(seen.at("/after/asr"))
                    .map(JsonNode::asLong)
                    .as("at most alpha times the port's rate")
                    .endsWith(1998L);
            assertThat(seen.at("/before/esr/0").asLong()).isGreaterThan(RATE_BPS / 1000);
            assertThat(seen.at("/after/esr/0").asLong())
                    .as("from the flow's rule")
                    .isBetween(1L, RATE_BPS / 1000L);
        }
    }

    /** Returns the output, once this many transfers have finished and no process is left. */
    private String replay(String trace, String options, int transfers) throws Exception {
        Files.writeString(folder.resolve("flows.csv"), "id,src,dst,size_bytes,start_s\n" + trace);
        String rate = options.contains("--rate") ? "" : " --rate " + RATE_BPS;
        try (TestbedProcess merp =
                new TestbedProcess(folder, "testbed --flows flows.csv --out out " + options + rate)) {
            merp.awaitOutput("warming up");
            assertThat(merp.offspring()).anyMatch(name -> name.startsWith("simple_switch"));
            String output = merp.awaitExit(0);
            while (!merp.offspring().isEmpty()) {
                Thread.sleep(20);
            }
            assertThat(Files.readAllLines(folder.resolve("out/flows.csv")))
                    .hasSize(1 + transfers)
                    .allMatch(row -> !row.split(",", -1)[6].isEmpty());
            return output;
        }
    }

    private void atThePrompt(String... lines) throws Exception {
        try (TestbedProcess merp =
                new TestbedProcess(folder, "testbed --switch bmv2 --topology star:3 --shell --rate " + RATE_BPS)) {
            for (String line : lines) {
                merp.type(line);
            }
            merp.type("exit");
            assertThat(merp.awaitExit(0)).doesNotContain("Traceback");
        }
    }

    private static String script(String name) {
        return "sh " + Sandbox.PYTHON + " -B '"
                + Sandbox.pythonPath().resolve("tests").resolve(name) + "'";
    }

    private static List<JsonNode> arrivals(JsonNode seen, String flow) {
        return Streams.stream(seen.get("arrived"))
                .filter(packet -> packet.get("flow").asText().equals(flow))
                .toList();
    }

    private static double bytes(List<JsonNode> packets, double from, double until) {
        return packets.stream()
                .filter(packet ->
                        packet.get("at").asDouble() >= from && packet.get("at").asDouble() < until)
                .mapToInt(packet -> packet.get("bytes").asInt())
                .sum();
    }

    private List<Long> counters(String name) throws IOException {
        return json("out/summary.json").findValues(name).stream()
                .map(JsonNode::asLong)
                .toList();
    }

    private JsonNode json(String name) throws IOException {
        return new ObjectMapper().readTree(folder.resolve(name).toFile());
    }
}
