package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.dataplane.SwitchKind;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.sandbox.Sandbox;

/** The order of flows and its cost on real switches. Each is a short form of a run in docs/testbed.md. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealHardTrafficTest {
    private static final String HEADER = "id,src,dst,size_bytes,start_s\n";

    @TempDir
    Path folder;

    /** A unit is 200 full packets, which take 0.6 s. Shortest first would give 3, 3 and 10. */
    @Test
    void papersTableOneEndsAfterThreeSevenAndSevenUnitsOnBmv2() throws Exception {
        require(SwitchKind.BMV2);
        flows("A,h1,h4,847200,0\nB,h2,h4,847200,1.8\nC,h3,h4,1129600,0\n");

        replay("--switch bmv2 --topology star:4 --rate 4M --scheme merp --flows flows.csv");

        assertThat(seconds("merp,A,")).singleElement().satisfies(time -> assertUnits(time, 3));
        assertThat(seconds("merp,B,")).singleElement().satisfies(time -> assertUnits(time, 7));
        assertThat(seconds("merp,C,")).singleElement().satisfies(time -> assertUnits(time, 7));
        assertThat(counter("controller_demoted_flows")).isZero();
    }

    @Test
    void crowdOnASlowLinkFinishesNoLaterThanTcpsAndSpendsLittleOnControl() throws Exception {
        require(SwitchKind.OPEN_VSWITCH);

        replay("--switch ovs --topology star:5 --rate 600K --sources h2-h5 --destinations h1 --arrivals together"
                + " --count 40 --workload uniform:15KB:15KB");

        assertThat(seconds("merp,")).hasSize(40);
        assertThat(meanSeconds("merp,")).isLessThanOrEqualTo(meanSeconds("tcp,"));
        assertThat(counter("control_per_mille")).isLessThan(100);
        assertThat(counter("controller_demoted_flows")).isZero();
    }

    @Test
    void switchThatIsPausedFourFifthsOfTheTimeSlowsMerpLittleMoreThanTcp() throws Exception {
        require(SwitchKind.OPEN_VSWITCH);
        flows("one,h1,h2,2000000,0\n");

        String options = "--switch ovs --topology star:2 --rate 3M --flows flows.csv --out out";
        try (TestbedProcess merp = new TestbedProcess(folder, "testbed " + options)) {
            for (String scheme : List.of("merp", "tcp")) {
                merp.awaitOutput(scheme + ": warming up");
                assertThat(pauseUntilItEnds(merp.descendant("ovs-vswitchd")))
                        .as("pauses, in a run of over 5 s")
                        .isGreaterThan(80);
            }
            merp.awaitExit(0);
        }

        assertThat(meanSeconds("merp,")).isLessThanOrEqualTo(1.2 * meanSeconds("tcp,"));
        assertThat(counter("controller_demoted_flows")).isZero();
    }

    /** Stops a process for 40 ms in every 50, and returns how often it did. */
    private static int pauseUntilItEnds(ProcessHandle process) throws IOException, InterruptedException {
        String script = """
                import os, signal, sys, time
                process, pauses = os.pidfd_open(int(sys.argv[1])), 0
                try:
                    while True:
                        signal.pidfd_send_signal(process, signal.SIGSTOP)
                        time.sleep(0.04)
                        signal.pidfd_send_signal(process, signal.SIGCONT)
                        time.sleep(0.01)
                        pauses += 1
                except ProcessLookupError:
                    print(pauses)
                """;
        Process pauser = new ProcessBuilder(Sandbox.PYTHON, "-c", script, Long.toString(process.pid())).start();
        assertThat(pauser.waitFor()).isZero();
        return Integer.parseInt(pauser.inputReader().readLine());
    }

    private static void assertUnits(double seconds, double units) {
        assertThat(seconds / 0.6).isCloseTo(units, withinPercentage(10));
    }

    private static void require(SwitchKind kind) {
        List<String> missing = MachineRequirements.missing(kind);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
    }

    private void flows(String rows) throws IOException {
        Files.writeString(folder.resolve("flows.csv"), HEADER + rows);
    }

    /** The testbed's exit status says that every transfer arrived intact. */
    private void replay(String options) throws Exception {
        try (TestbedProcess merp = new TestbedProcess(folder, "testbed --out out " + options)) {
            merp.awaitExit(0);
        }
    }

    /** The completion times in the rows that start so. */
    private List<Double> seconds(String prefix) throws IOException {
        return Files.readAllLines(folder.resolve("out/flows.csv")).stream()
                .filter(row -> row.startsWith(prefix))
                .map(row -> Double.parseDouble(row.split(",", -1)[6]))
                .toList();
    }

    private double meanSeconds(String prefix) throws IOException {
        return seconds(prefix).stream().mapToDouble(time -> time).average().orElseThrow();
    }

    /** Of the first scheme, which is MERP. */
    private long counter(String name) throws IOException {
        JsonNode summary =
                new ObjectMapper().readTree(folder.resolve("out/summary.json").toFile());
        return summary.findValues(name).get(0).asLong();
    }
}
