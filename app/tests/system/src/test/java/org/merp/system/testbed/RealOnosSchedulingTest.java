package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.system.testbed.RealOnos.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.store.ResultFolder;

/** A k=4 fat-tree of real switches under a real ONOS. */
@Timeout(value = 900, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealOnosSchedulingTest {
    private static final String FAT_TREE = "--topology fattree:4 --switch ";

    /** At this rate two cores play the hosts of three busy links, beside ONOS. */
    private static final String LINUX_TRAFFIC = " --rate 20M --destinations h1,h6,h11";

    @TempDir
    Path folder;

    /** The transfer outlasts the 30 s between ONOS's readings of a P4 switch's counters. */
    @ParameterizedTest
    @EnumSource(names = "TOFINO", mode = EnumSource.Mode.EXCLUDE)
    void standingRulesStayWhileAFlowsOwnCountItsPacketsAndGo(SwitchKind kind) throws Exception {
        RealOnos onos = new RealOnos(folder, kind);
        JsonNode properties = onos.rest.get("/v1/configuration/org.merp.onos.Merp");
        try (TestbedProcess prompt = onos.prompt(FAT_TREE + kind.key + " --rate 2M")) {
            await("the standing rules are ADDED", () -> !onos.settledRuleIds().isEmpty());
            List<String> standing = onos.settledRuleIds();
            await("an earlier test's flows are forgotten", () -> onos.flows().isEmpty());

            PromptTransfer transfer = new PromptTransfer(prompt, folder, "h16", 10_000_000);
            await("the app lists the flow", () -> !path(onos).isEmpty());
            assertThat(path(onos)).hasSize(7).startsWith("h1", "e1").endsWith("e8", "h16");
            assertThat(onos.flows().get(0).get("name").asText()).isEqualTo(PromptTransfer.NAME);
            await(
                    "a rule of the flow counts packets",
                    () -> onos.rules().stream()
                            .anyMatch(rule -> !standing.contains(RealOnos.id(rule))
                                    && rule.get("packets").asLong() > 100));
            transfer.awaitIntact();

            await(
                    "only the standing rules are left",
                    () -> onos.settledRuleIds().equals(standing));
            assertThat(onos.flows()).isEmpty();
            RealOnos.report("%s: %d standing rules", kind, standing.size());
            prompt.type("exit");
            prompt.awaitExit(0);
        }
        onos.assertHoldsNoNetwork();
        assertThat(onos.rest.get("/v1/configuration/org.merp.onos.Merp")).isEqualTo(properties);
    }

    @ParameterizedTest
    @EnumSource(names = "TOFINO", mode = EnumSource.Mode.EXCLUDE)
    void merpHalvesTcpsWorstRatioAndLowersItsMeanTime(SwitchKind kind) throws Exception {
        RealOnos onos = new RealOnos(folder, kind);
        String trace = " --workload pareto:2:150KB --load 0.7 --count 800 --out out"
                + (kind == SwitchKind.LINUX ? LINUX_TRAFFIC : "");
        try (TestbedProcess merp = onos.testbed(FAT_TREE + kind.key + trace)) {
            RealOnos.report("%s", merp.awaitExit(0));
        }

        List<RunResult> runs = ResultFolder.read(folder.resolve("out")).runs();
        assertThat(runs).map(RunResult::scheme).containsExactly("merp", "tcp");
        assertThat(runs.get(0).counters().get("controller_rule_changes")).isPositive();
        assertThat(runs.get(0).counters()).containsEntry("controller_switch_errors", 0L);
        assertThat(runs.get(0).value(Metric.WORST_RATIO) / runs.get(1).value(Metric.WORST_RATIO))
                .isLessThanOrEqualTo(0.5);
        assertThat(runs.get(0).value(Metric.MEAN_FCT) / runs.get(1).value(Metric.MEAN_FCT))
                .isLessThanOrEqualTo(0.9);
    }

    @ParameterizedTest
    @EnumSource(names = {"BMV2", "LINUX"})
    void aCutUnderAP4SwitchIsNoticedWithinASecondAndItsFlowMoves(SwitchKind kind) throws Exception {
        RealOnos onos = new RealOnos(folder, kind);
        try (TestbedProcess prompt = onos.prompt(FAT_TREE + kind.key + " --rate 2M")) {
            int links = onos.stats().get("links").asInt();
            PromptTransfer transfer = new PromptTransfer(prompt, folder, "h16", 5_000_000);
            await("the flow has a path", () -> !path(onos).isEmpty());

            Duration slowest = Duration.ZERO;
            for (int hop = 1; hop <= 4; hop++) {
                List<String> cable = path(onos).subList(hop, hop + 2);
                prompt.type("link " + String.join(" ", cable) + " down");
                Duration moved = await("the flow has moved", () -> {
                    List<String> path = path(onos);
                    return !path.isEmpty() && Collections.indexOfSubList(path, cable) < 0;
                });
                await(
                        "the app counts one link less",
                        () -> onos.stats().get("links").asInt() == links - 1);
                RealOnos.report("the flow left %s %d ms after the cut", cable, moved.toMillis());
                slowest = Collections.max(List.of(slowest, moved));
                if (hop < 4) {
                    prompt.type("link " + String.join(" ", cable) + " up");
                    await("the link is back", () -> onos.stats().get("links").asInt() == links);
                }
            }

            transfer.awaitIntact();
            prompt.type("exit");
            prompt.awaitExit(0);
            assertThat(slowest).isLessThan(Duration.ofSeconds(1));
        }
    }

    /** Of the only flow. */
    private static List<String> path(RealOnos onos) throws IOException {
        return onos.flows().stream()
                .flatMap(flow -> RealOnos.list(flow.get("path")).stream())
                .map(JsonNode::asText)
                .toList();
    }
}
