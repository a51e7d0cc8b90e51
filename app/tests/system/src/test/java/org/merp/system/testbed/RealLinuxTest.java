package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.store.ResultFolder;
import org.merp.linuxswitch.kernel.LinkQueues;
import org.merp.system.page.Browser;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.sandbox.Sandbox;

/** Runs {@code merp testbed} on the kernel's switch. The testbed itself checks every byte of a trace. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealLinuxTest {
    @TempDir
    Path folder;

    @BeforeEach
    void needsRootAndEbpf() {
        List<String> missing = MachineRequirements.missing(SwitchKind.LINUX);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
    }

    @Test
    void transfersOutlastACutLinkAndARestartOfTheSwitches() throws Exception {
        StringBuilder trace = new StringBuilder();
        for (int i = 0; i < 8; i++) {
            trace.append(String.format(Locale.ROOT, "%d,h%d,h%d,300000,0.%d%n", i, 1 + i % 2, 5 + i, i));
            trace.append(String.format(Locale.ROOT, "%d,h%d,h%d,300000,%d%n", 8 + i, 5 + i, 1 + i % 2, i));
        }

        RunResult run =
                replay(trace.toString(), "--topology fattree:4 --rate 10M --fail a1-e1@200ms --restart-switch e1@1s");

        assertThat(run.flows()).hasSize(16).allMatch(FlowResult::isFinished);
        assertThat(run.counters()).containsEntry("controller_switch_errors", 0L);
        assertThat(run.counters().get("controller_rule_changes")).isPositive();
    }

    /** The long body needs 1.7 s alone, and a fair share would double the short one's 0.17 s. */
    @Test
    void aShortHttpResponsePassesALongOneThroughTheProxies() throws Exception {
        RunResult run = replay("long,h1,h3,4000000,0\nshort,h2,h3,400000,0.6\n", "--topology star:3 --rate 20M --http");

        assertThat(run.flows()).hasSize(2).allMatch(FlowResult::isFinished);
        assertThat(run.flows().get(1).fctNanos().orElseThrow()).isLessThan(300_000_000);
    }

    /** A unit is 0.3 s. Shortest first would give 3, 3 and 10 units. */
    @Test
    void thePapersTable1TakesThreeSevenAndSevenUnits() throws Exception {
        RunResult run =
                replay("a,h1,h4,2118000,0\nc,h3,h4,2824000,0\nb,h2,h4,2118000,0.9\n", "--topology star:4 --rate 20M");

        assertThat(run.flows())
                .map(flow -> Math.round(flow.fctNanos().orElseThrow() / 0.3e9))
                .containsExactly(3L, 7L, 7L);
    }

    @Test
    void aRunningNetworkIsWatchedFromOutsideAndRewritesBothRates() throws Exception {
        Files.write(folder.resolve("small"), new byte[400_000]);
        Files.write(folder.resolve("large"), new byte[50_000_000]);
        Files.createDirectory(folder.resolve("inbox"));
        try (Browser browser = new Browser();
                TestbedProcess merp = new TestbedProcess(
                        folder, "testbed --switch linux --topology star:3 --rate 2M --shell --web 0")) {
            Matcher directions = Pattern.compile("watch it at (\\S+), .*'merp (flows.*)'")
                    .matcher(merp.awaitOutput("removes the network"));
            assertThat(directions.find()).isTrue();
            merp.type("h2 merp receive --bind h2 --port 9000 --dir inbox > log 2>&1 &");
            merp.type("h2 until grep -q 9000 log; do sleep 0.1; done");
            merp.type("sh " + Sandbox.PYTHON + " -B '" + Sandbox.pythonPath().resolve("tests/capture_rates.py")
                    + "' merp send --rate 3M h2:9000 small > seen.json");
            merp.type("h3 merp send h2:9000 large > /dev/null 2>&1 &");

            browser.driver.get(directions.group(1));
            Browser.eventually(() -> assertThat(browser.texts("tbody tr"))
                    .anyMatch(row -> row.contains("large") && row.contains("h3") && row.contains("h2")));
            Browser.eventually(() -> assertThat(browser.texts("#ended td")).contains("small", "completed"));
            assertThat(browser.texts("#events [data-kind=new_leader]")).hasSize(1);
            try (TestbedProcess flows = new TestbedProcess(folder, directions.group(2))) {
                assertThat(flows.awaitExit(0)).contains("large", "h3>s1>h2");
            }
            merp.type("exit");
            merp.awaitExit(0);
        }

        JsonNode seen = new ObjectMapper().readTree(folder.resolve("seen.json").toFile());
        assertThat(seen.at("/before/asr/0").asLong()).isGreaterThan(2000);
        assertThat(seen.at("/after/asr")).map(JsonNode::asLong).endsWith(1998L);
        assertThat(seen.at("/before/esr/0").asLong()).isGreaterThan(2000);
        assertThat(seen.at("/after/esr/0").asLong()).isBetween(1L, 2000L);
    }

    @ParameterizedTest
    @ValueSource(longs = {300_000, 8_000_000, 50_000_000, 100_000_000, 10_000_000_000L})
    void theSwitchGivesItsPortsTheQueuesThatHostsGet(long rateBps) throws Exception {
        String script = "from merp_testbed import links, plan; shaping = plan.Shaping(77, [[43, 47], [27], [11]], 0.3);"
                + "print(*links.tc_lines('x', " + rateBps + ", shaping), sep='\\n')";
        ProcessBuilder python = new ProcessBuilder(Sandbox.PYTHON, "-B", "-c", script)
                .directory(Sandbox.pythonPath().toFile());

        // The class 1:4 is the testbed's own, for silencing a link.
        assertThat(python.start().inputReader().lines().filter(line -> !line.contains(" 1:4 ")))
                .containsExactlyElementsOf(new LinkQueues(rateBps, 77, 0.3).commands("x"));
    }

    private RunResult replay(String trace, String options) throws Exception {
        Files.writeString(folder.resolve("flows.csv"), "id,src,dst,size_bytes,start_s\n" + trace);
        try (TestbedProcess merp = new TestbedProcess(
                folder, "testbed --switch linux --scheme merp --flows flows.csv --out out " + options)) {
            assertThat(merp.awaitExit(0)).contains("on Linux eBPF").doesNotContain("was over before");
        }
        return ResultFolder.read(folder.resolve("out")).runs().get(0);
    }
}
