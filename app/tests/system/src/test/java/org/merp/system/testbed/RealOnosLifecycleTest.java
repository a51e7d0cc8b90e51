package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.merp.system.testbed.RealOnos.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.dataplane.SwitchKind;
import org.merp.dataplane.entry.SwitchEntry;

/** Stops, starts and replaces the app in a real ONOS while real switches are connected. */
@Timeout(value = 900, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealOnosLifecycleTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(names = "TOFINO", mode = EnumSource.Mode.EXCLUDE)
    void deactivationAndReinstallationLeaveNoStrayRuleAndLogNoError(SwitchKind kind) throws Exception {
        String showLog = RealOnos.variable("MERP_ONOS_LOG");
        assumeTrue(
                kind != SwitchKind.LINUX
                        || !RealOnos.shell("command -v bpftool || true", "").isEmpty(),
                "needs bpftool");
        RealOnos onos = new RealOnos(folder, kind);
        try (TestbedProcess prompt = onos.prompt("--topology fattree:4 --rate 2M --switch " + kind.key)) {
            await("the standing rules are ADDED", () -> !onos.settledRuleIds().isEmpty());
            List<String> earlierErrors = errors(showLog);
            int standing = onos.rules().size();
            int inSwitch = entries(prompt, kind);
            assertThat(inSwitch).isPositive();

            onos.rest.delete(RealOnos.APP + "/active");
            await("ONOS has none of the app's rules", () -> onos.rules().isEmpty());
            await("the switch has no route", () -> entries(prompt, kind) == 0);

            onos.rest.post(RealOnos.APP + "/active");
            await("the rules are back", () -> onos.settledRuleIds().size() == standing);
            assertThat(entries(prompt, kind)).isEqualTo(inSwitch);

            assertThat(onos.install(RealOnos.archive())).doesNotContain("removing");
            assertThat(onos.install(RealOnos.anotherBuild(folder))).contains("removing");
            await("the rules are back", () -> onos.settledRuleIds().size() == standing);
            assertThat(entries(prompt, kind)).isEqualTo(inSwitch);

            PromptTransfer transfer = new PromptTransfer(prompt, folder, "h16", 1_000_000);
            await("the app has given a flow a rule", () -> onos.rules().size() > standing);
            transfer.awaitIntact();
            // Before the switches go, since ONOS logs errors of its own whenever a P4 device is removed.
            assertThat(errors(showLog))
                    .filteredOn(line -> !earlierErrors.contains(line))
                    .isEmpty();
            prompt.type("exit");
            prompt.awaitExit(0);
        }
        onos.assertHoldsNoNetwork();
    }

    @Test
    void aFlowsQueueRuleLastsWhileOnosLivesAndLapsesWhenItDies() throws Exception {
        String stop = RealOnos.variable("MERP_ONOS_STOP");
        String start = RealOnos.variable("MERP_ONOS_START");
        RealOnos onos = new RealOnos(folder, SwitchKind.OPEN_VSWITCH);
        assumeTrue(onos.rest.nodes().size() == 1, "needs a single ONOS node");
        String ip = onos.rest.get("/v1/cluster").at("/nodes/0/ip").asText();
        String leased = "ovs-ofctl -O OpenFlow13 dump-flows e1 | grep -c hard_timeout";
        try (TestbedProcess prompt = onos.prompt("--topology fattree:4 --rate 2M --switch ovs")) {
            PromptTransfer transfer = new PromptTransfer(prompt, folder, "h16", 6_000_000);
            await("the flow has its rule", () -> count(prompt, leased) > 0);
            for (int second = 0; second < 10; second++) {
                Thread.sleep(1000);
                assertThat(count(prompt, leased)).as("after %d s", second).isPositive();
            }

            RealOnos.shell(stop, ip);
            try {
                assertThat(await("the rule has lapsed", () -> count(prompt, leased) == 0))
                        .isLessThan(Duration.ofSeconds(SwitchEntry.LEASE_SECONDS + 2));
                transfer.awaitIntact();
            } finally {
                RealOnos.shell(start, ip);
            }
            await(
                    "the app runs every switch again",
                    () -> onos.stats().path("switches").asInt() == 20);
            prompt.type("exit");
            prompt.awaitExit(0);
        }
        onos.assertHoldsNoNetwork();
    }

    private static List<String> errors(String showLog) throws Exception {
        String log = RealOnos.shell(showLog, "");
        assertThat(log).as("ONOS's log").contains("INFO");
        return log.lines().filter(line -> line.matches(".*\\bERROR\\b.*")).toList();
    }

    /** The entries that name h16's address, read from the first switch itself, or with bpftool from all. */
    private int entries(TestbedProcess prompt, SwitchKind kind) throws Exception {
        String dump = switch (kind) {
            case OPEN_VSWITCH -> "ovs-ofctl -O OpenFlow13 dump-flows e1 | grep -c 10.0.0.16";
            case TOFINO -> throw new IllegalArgumentException("the testbed has no Tofino");
            case BMV2 -> "echo table_dump routes | simple_switch_CLI --thrift-port 9091 | grep -c 0a000010";
            case LINUX -> "bpftool map dump name routes | grep -c 'destination_ip.: " + 0x0a000010 + "'";
        };
        return count(prompt, dump);
    }

    /** The number that a shell command prints in the testbed. */
    private int count(TestbedProcess prompt, String dump) throws Exception {
        Path answer = folder.resolve("entries");
        prompt.type("sh " + dump + " > entries.part; mv entries.part entries");
        await("the switch has answered", () -> Files.exists(answer));
        int entries = Integer.parseInt(Files.readString(answer).strip());
        Files.delete(answer);
        return entries;
    }
}
