package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.dataplane.SwitchKind;
import org.merp.testbed.MachineRequirements;

/** Runs {@code merp testbed} on real Mininet and Open vSwitch. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealTestbedTest {
    private static final String HEADER = "id,src,dst,size_bytes,start_s\n";
    private static final String LONG_RUN = "testbed --topology star:2 --scheme tcp --count 5000";

    @TempDir
    Path folder;

    @BeforeEach
    void needsRootAndOpenVSwitch() {
        List<String> missing = MachineRequirements.missing(SwitchKind.OPEN_VSWITCH);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
    }

    @Test
    void merpAndTcpDeliverOneTraceAndLeaveNothing() throws Exception {
        Set<String> interfaces = interfaces();
        flows("long,h1,h3,1000000,0\nshort,h2,h3,200000,0.2\nempty,h3,h1,0,0.3\nbyte,h2,h1,1,0.3\n");
        try (TestbedProcess merp = merp("testbed --topology star:3 --rate 10M --flows flows.csv --out out")) {
            assertThat(merp.awaitExit(0)).contains("report.html");
            assertNothingIsLeft(merp, interfaces);
        }
        assertThat(rows()).hasSize(8).allMatch(row -> !row[6].isEmpty());
        // The long flow's 8 Mbit cannot cross a 10 Mbit/s link in less than 0.8 s.
        assertThat(rows()).filteredOn(row -> row[1].equals("long")).allMatch(row -> Double.parseDouble(row[6]) > 0.8);
        assertThat(json("summary.json").findValues("controller_rule_changes"))
                .map(changes -> changes.asLong() > 0)
                .containsExactly(true, false);
        assertThat(json("summary.json").findValues("control_per_mille"))
                .as("MERP's alone, on a link that mostly carries data")
                .singleElement()
                .satisfies(share -> assertThat(share.asLong()).isLessThan(100));
        assertThat(json("timeline.json").findValues("lanes")).hasSize(2).allMatch(lanes -> !lanes.isEmpty());
    }

    @Test
    void linksBetweenSwitchesRunAtTheUplinkRate() throws Exception {
        flows("near,h1,h2,250000,0\nfar,h3,h1,250000,0\n");
        String options = "--topology tree:2x2 --rate 8M --uplink-rate 2M --scheme tcp";
        try (TestbedProcess merp = merp("testbed --flows flows.csv --out out " + options)) {
            assertThat(merp.awaitExit(0)).contains("at 8 Mbit/s with uplinks at 2 Mbit/s");
        }
        // Each flow is 2 Mbit.
        assertThat(Double.parseDouble(rows().get(0)[6])).isBetween(0.25, 0.9);
        assertThat(Double.parseDouble(rows().get(1)[6])).isGreaterThan(1);
        assertThat(json("summary.json").at("/settings/uplink-rate").asText()).isEqualTo("2M");
    }

    @Test
    void everyTransferCompletesWithTheControllerKilledMidRun() throws Exception {
        flows("1,h1,h4,600000,0\n2,h2,h4,400000,0.05\n3,h3,h4,200000,0.1\n4,h4,h1,100000,0.6\n5,h1,h3,100000,0.8\n");
        String options = "--topology tree:2x2 --rate 10M --scheme merp --stop-controller 200ms";
        try (TestbedProcess merp = merp("testbed --flows flows.csv --out out " + options)) {
            assertThat(merp.awaitExit(0)).doesNotContain("was over before");
        }
        assertThat(rows()).hasSize(5).allMatch(row -> !row[6].isEmpty());
        assertThat(json("summary.json").findValues("controller_reports"))
                .as("what a live controller would tell")
                .isEmpty();
    }

    @Test
    void everyTransferCompletesWithAFatTreeLinkCutMidRun() throws Exception {
        StringBuilder trace = new StringBuilder();
        for (int i = 0; i < 8; i++) {
            trace.append("%d,h%d,h%d,60000,0.0%d%n".formatted(i, 1 + i % 2, 5 + i, i));
            trace.append("%d,h%d,h%d,60000,0.0%d%n".formatted(8 + i, 5 + i, 1 + i % 2, i));
        }
        flows(trace.toString());
        try (TestbedProcess merp =
                merp("testbed --topology fattree:4 --scheme merp --fail a1-e1@200ms --flows flows.csv --out out")) {
            assertThat(merp.awaitExit(0)).doesNotContain("was over before");
        }
        assertThat(rows()).hasSize(16).allMatch(row -> !row[6].isEmpty());
    }

    @Test
    void ctrlCAndKillLeaveNothingOfTwoTestbedsThatRanAtOnce() throws Exception {
        Set<String> interfaces = interfaces();
        try (TestbedProcess interrupted = merp(LONG_RUN);
                TestbedProcess killed = merp(LONG_RUN)) {
            for (TestbedProcess merp : List.of(interrupted, killed)) {
                merp.awaitOutput("warming up");
                assertThat(merp.offspring()).contains("ovs-vswitchd", "ovsdb-server", "bash");
            }
            interrupted.pressCtrlC();
            killed.kill();
            assertThat(interrupted.awaitExit(130)).doesNotContain("Traceback", "Exception");
            assertNothingIsLeft(interrupted, interfaces);
            assertNothingIsLeft(killed, interfaces);
        }
    }

    @Test
    void aFileIsSentAtThePrompt() throws Exception {
        byte[] content = new byte[300_000];
        new Random(1).nextBytes(content);
        Files.write(folder.resolve("file"), content);
        Files.createDirectory(folder.resolve("inbox"));
        try (TestbedProcess merp = merp("testbed --topology star:2 --shell")) {
            merp.type("h2 merp receive --bind h2 --port 9000 --dir inbox > log 2>&1 &");
            merp.type("h2 until grep -q 9000 log; do sleep 0.1; done");
            merp.type("h1 merp send h2:9000 file");
            merp.type("merp flows --json");
            merp.type("exit");
            assertThat(merp.awaitExit(0)).contains("\"flows\"");
        }
        assertThat(folder.resolve("inbox/file")).hasBinaryContent(content);
    }

    /** A namespace lasts only while a process is in it or a mount holds it. */
    private static void assertNothingIsLeft(TestbedProcess merp, Set<String> interfacesBefore) throws Exception {
        while (!merp.offspring().isEmpty()) {
            Thread.sleep(20);
        }
        assertThat(interfaces()).isEqualTo(interfacesBefore);
        assertThat(Files.readString(Path.of("/proc/mounts"))).doesNotContain("merp /dev/shm");
    }

    private static Set<String> interfaces() {
        return Set.of(new File("/sys/class/net").list());
    }

    private TestbedProcess merp(String arguments) throws IOException {
        return new TestbedProcess(folder, arguments + " --switch ovs");
    }

    private void flows(String rows) throws IOException {
        Files.writeString(folder.resolve("flows.csv"), HEADER + rows);
    }

    private List<String[]> rows() throws IOException {
        return Files.readAllLines(folder.resolve("out/flows.csv")).stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .toList();
    }

    private JsonNode json(String name) throws IOException {
        return new ObjectMapper().readTree(folder.resolve("out").resolve(name).toFile());
    }
}
