package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.merp.system.testbed.RealOnos.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.dataplane.SwitchKind;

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
        Path answer = folder.resolve("entries");
        prompt.type("sh " + dump + " > entries.part; mv entries.part entries");
        await("the switch has answered", () -> Files.exists(answer));
        int entries = Integer.parseInt(Files.readString(answer).strip());
        Files.delete(answer);
        return entries;
    }
}
