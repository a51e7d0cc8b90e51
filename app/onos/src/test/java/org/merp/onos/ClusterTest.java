package org.merp.onos;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.merp.dataplane.SwitchKind;
import org.merp.onos.lab.InProcessOnos;
import org.merp.onos.lab.ModelSwitches;
import org.merp.transport.wire.PacketType;
import org.onosproject.net.flow.FlowRule;

/** The app on three nodes of a mock cluster. The flows' first switch has the third for its master. */
class ClusterTest {
    @Test
    void anyNodeAnswersAndANewLeaderKeepsLiveFlowsAndRemovesOrphans() {
        try (InProcessOnos lab = new InProcessOnos(SwitchKind.BMV2, 3)) {
            List<FlowRule> standing = lab.fabric.rules();
            ReportedFlow live = new ReportedFlow(lab, 40_000);
            ReportedFlow orphan = new ReportedFlow(lab, 40_001);
            orphan.runUntilRuled();
            live.runUntilRuled();
            assertThat(lab.members).allSatisfy(member -> {
                assertThat(member.ask("stats").path("leader").asText()).isEqualTo("n1");
                assertThat(member.ask("flows").findValuesAsText("name")).contains("flow-40000");
            });

            orphan.runUntilRuled();
            lab.lose(lab.first());
            live.runUntil(
                    "the orphan to go",
                    () -> orphan.rules().isEmpty()
                            && live.rules().size() == 2
                            && lab.members.get(1).ask("stats").path("flows").asInt() == 1);
            assertThat(lab.members.get(1).ask("stats").path("leader").asText()).isEqualTo("n2");

            live.report(PacketType.FIN);
            InProcessOnos.await("the flow's rules to go", () -> live.rules().isEmpty());
            OnosSchedulingTest.assertSameRules(lab.fabric.rules(), standing);
        }
    }

    @Test
    void nodesShareTheSwitchesAndEachCountsAFlowOnce() {
        try (InProcessOnos lab = new InProcessOnos(SwitchKind.OPEN_VSWITCH, 3)) {
            ReportedFlow flow = new ReportedFlow(lab, 40_000);
            flow.runUntilRuled();

            assertThat(schedulerOf(lab, "l1")).isNotEqualTo(schedulerOf(lab, "l2"));
            assertThat(flow.rules()).extracting(FlowRule::hardTimeout).containsExactlyInAnyOrder(0, 4);
            assertThat(lab.members).allSatisfy(member -> {
                flow.report(PacketType.SYN);
                JsonNode stats = member.ask("stats");
                assertThat(stats.path("flows").asInt()).isOne();
                assertThat(stats.path("rules").asInt()).isOne();
                assertThat(stats.path("shards").findValuesAsText("node")).containsExactly("n1", "n2", "n3");
                assertThat(member.ask("flows").findValuesAsText("scheduler")).containsExactly(schedulerOf(lab, "l1"));
            });
        }
    }

    @Test
    void aCutBetweenSwitchesOfDifferentMastersIsNoticed() {
        try (InProcessOnos lab = new InProcessOnos(SwitchKind.BMV2, 3)) {
            lab.fabric.cut(1, 1);
            lab.awaitLinks(3);
            InProcessOnos.await(
                    "both directions to go", () -> lab.first().onos().links.getLinkCount() == 6);
        }
    }

    @Test
    void aNodeThatShutsDownLeavesTheRulesButDeactivationOnAllRemovesThem() {
        try (InProcessOnos lab = new InProcessOnos(SwitchKind.OPEN_VSWITCH, 3)) {
            List<FlowRule> standing = lab.fabric.rules();
            lab.lose(lab.members.get(2));
            OnosSchedulingTest.assertSameRules(lab.fabric.rules(), standing);

            CompletableFuture.allOf(lab.members.stream()
                            .map(member ->
                                    CompletableFuture.runAsync(member::deactivate, task -> new Thread(task).start()))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
            assertThat(lab.fabric.rules()).isEmpty();
        }
    }

    private static String schedulerOf(InProcessOnos lab, String switchName) {
        return Streams.stream(lab.first().ask("topology").path("nodes"))
                .filter(node -> node.path("node")
                        .asText()
                        .equals(ModelSwitches.device(switchName).toString()))
                .map(node -> node.path("scheduler").asText())
                .findAny()
                .orElse("");
    }
}
