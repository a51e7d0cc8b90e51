package org.merp.onos;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.control.packet.ReportFrames;
import org.merp.dataplane.SwitchKind;
import org.merp.onos.driver.AppPipeconfs;
import org.merp.onos.lab.InProcessOnos;
import org.merp.onos.lab.ModelSwitches;
import org.merp.onos.lab.P4Rules;
import org.merp.pipeconf.P4Names;
import org.merp.transport.wire.PacketType;
import org.onlab.packet.IpAddress;
import org.onosproject.net.Device;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.host.HostService;
import org.onosproject.net.link.LinkEvent;
import org.onosproject.net.meter.DefaultMeter;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.pi.model.PiPipeconf;
import org.onosproject.net.pi.model.PiTableId;
import org.onosproject.net.pi.model.PiTableModel;
import org.onosproject.net.pi.runtime.PiTableEntry;

/** The app on one node, with ONOS's real managers and mock switches. */
class OnosSchedulingTest {
    @ParameterizedTest
    @EnumSource
    void aFlowGetsRulesMovesOffACutLinkAndLeavesNothing(SwitchKind kind) {
        try (InProcessOnos lab = new InProcessOnos(kind, 1)) {
            List<FlowRule> standing = lab.fabric.rules();
            ReportedFlow flow = new ReportedFlow(lab, 40_000);
            flow.runUntilRuled();
            assertThat(lab.first().ask("flows").at("/flows/0/name").asText()).isEqualTo("flow-40000");
            InProcessOnos.await(
                    "its latency",
                    () -> lab.first().ask("stats").at("/latency/count").asInt() == 1);

            int spine = flow.spine();
            lab.fabric.cut(2, spine);
            flow.runUntil(
                    "the cut to be noticed",
                    () -> lab.first().ask("stats").path("links").asInt() == 3);
            flow.runUntil(
                    "the flow to move",
                    () -> flow.spine() != spine && flow.rules().size() == 1);
            InProcessOnos.await(
                    "both directions to go", () -> lab.first().onos().links.getLinkCount() == 6);

            lab.fabric.plug(2, spine);
            flow.report(PacketType.FIN);
            lab.awaitLinks(4);
            InProcessOnos.await("the flow's rules to go", () -> flow.rules().isEmpty());
            assertSameRules(lab.fabric.rules(), standing);
        }
    }

    @Test
    void onosTranslatesEveryRuleForTheProgram() throws Exception {
        try (InProcessOnos lab = new InProcessOnos(SwitchKind.BMV2, 1)) {
            new ReportedFlow(lab, 40_000).runUntilRuled();
            PiPipeconf pipeconf = lab.first()
                    .onos()
                    .pipeconfs
                    .getPipeconf(AppPipeconfs.V1MODEL)
                    .orElseThrow();
            Method translate = Class.forName("org.onosproject.net.pi.impl.PiFlowRuleTranslatorImpl")
                    .getDeclaredMethod("translate", FlowRule.class, PiPipeconf.class, Device.class);
            translate.setAccessible(true);
            Set<PiTableId> tables = new HashSet<>();
            for (FlowRule rule : lab.fabric.rules()) {
                tables.add(((PiTableEntry) translate.invoke(null, rule, pipeconf, null)).table());
            }
            assertThat(tables)
                    .containsExactlyInAnyOrderElementsOf(pipeconf.pipelineModel().tables().stream()
                            .map(PiTableModel::id)
                            .toList());
            assertThat(lab.fabric.groups()).as("clone sessions").isEqualTo(4);
            assertThat(lab.meters()).as("limits on copies").hasSize(4 * 3);
        }
    }

    @ParameterizedTest
    @EnumSource
    @SuppressWarnings("FutureReturnValueIgnored")
    void deactivationRemovesEverythingAndActivationRestoresIt(SwitchKind kind) {
        try (InProcessOnos lab = new InProcessOnos(kind, 1)) {
            List<FlowRule> standing = lab.fabric.rules();
            int groups = lab.fabric.groups();
            new ReportedFlow(lab, 40_000).runUntilRuled();
            lab.fabric.poll();
            Meter live = lab.meters().iterator().next();
            lab.first()
                    .onos()
                    .meters
                    .addOrUpdateMeter(DefaultMeter.builder()
                            .forDevice(ModelSwitches.device("gone-in-a-restart"))
                            .fromApp(live.appId())
                            .withCellId(live.meterCellId())
                            .withBands(live.bands())
                            .build());

            lab.first().deactivate();
            assertThat(lab.fabric.rules()).isEmpty();
            assertThat(lab.fabric.groups()).isZero();
            assertThat(lab.meters()).isEmpty();
            assertThat(lab.first().onos().pipeconfs.getPipeconfs()).isEmpty();

            lab.first().start();
            lab.awaitLinks(4);
            InProcessOnos.await("the last batch", () -> lab.fabric.rules().size() >= standing.size());
            assertSameRules(lab.fabric.rules(), standing);
            assertThat(lab.fabric.groups()).isEqualTo(groups).isPositive();
        }
    }

    @Test
    void aHostThatNeverSentArpIsLearntButCannotTakeAnothersAddress() {
        try (InProcessOnos lab = new InProcessOnos(SwitchKind.OPEN_VSWITCH, 1)) {
            HostService hosts = lab.first().onos().hosts;

            lab.fabric.packetIn(ModelSwitches.port("l2", 3), synFrom(1));
            InProcessOnos.await("the app to route host 9", () -> {
                lab.fabric.packetIn(ModelSwitches.port("l2", 3), synFrom(9));
                return lab.first().ask("stats").path("hosts").asInt() == 3;
            });

            assertThat(hosts.getHostsByIp(IpAddress.valueOf(ReportFrames.ip(9))))
                    .map(host -> host.location().deviceId())
                    .containsExactly(ModelSwitches.device("l2"));
            assertThat(hosts.getHostsByIp(IpAddress.valueOf(ReportFrames.ip(1))))
                    .map(host -> host.location().deviceId())
                    .containsExactly(ModelSwitches.device("l1"));
        }
    }

    @Test
    void refusedAndPurgedRulesAreWrittenAgain() {
        try (InProcessOnos lab = new InProcessOnos(SwitchKind.OPEN_VSWITCH, 1)) {
            List<FlowRule> standing = lab.fabric.rules();
            lab.fabric.refusals.set(3);
            ReportedFlow flow = new ReportedFlow(lab, 40_000);
            flow.runUntilRuled();
            assertThat(lab.first().ask("stats").at("/counters/switch_errors").asInt())
                    .isEqualTo(3);

            flow.report(PacketType.FIN);
            lab.fabric.wipe("s1");
            lab.first().onos().flowRules.purgeFlowRules(ModelSwitches.device("s1"));
            InProcessOnos.await(
                    "the rules to return", () -> Set.copyOf(lab.fabric.rules()).equals(Set.copyOf(standing)));
        }
    }

    @Test
    void aSlowOnosShedsShortFlowsAtTheSwitchAndFailsNoLink() {
        try (InProcessOnos lab = new InProcessOnos(SwitchKind.BMV2, 1)) {
            List<LinkEvent> linkEvents = new CopyOnWriteArrayList<>();
            lab.first().onos().links.addListener(linkEvents::add);
            lab.fabric.packetDelayMillis = 900;
            ReportedFlow flow = new ReportedFlow(lab, 40_000, 100_000);
            flow.runUntil("the threshold to pass the flow", () -> threshold(lab, "l1") > 100_000);
            flow.runUntil(
                    "a report that was under way to be shed",
                    () -> lab.first().ask("stats").at("/counters/shed_reports").asInt() > 0);
            assertThat(threshold(lab, "s1")).as("at a switch without hosts").isZero();

            lab.fabric.packetDelayMillis = 0;
            InProcessOnos.await("the threshold to sink", () -> threshold(lab, "l1") == 0);
            assertThat(linkEvents).isEmpty();
        }
    }

    private static byte[] synFrom(int host) {
        return ReportFrames.frame(ReportFrames.key(host, 2, 40_000), PacketType.SYN, 1000, "flow");
    }

    private static long threshold(InProcessOnos lab, String switchName) {
        return P4Rules.params(lab, switchName, P4Names.TABLE_REPORT_THRESHOLD, P4Names.REPORT_FROM_SIZE_BYTES).stream()
                .findAny()
                .orElse(-1L);
    }

    /** ONOS's rules are equal whatever they do. */
    static void assertSameRules(List<FlowRule> actual, List<FlowRule> expected) {
        assertThat(actual)
                .usingElementComparator((a, b) -> a.exactMatch(b) ? 0 : 1)
                .containsExactlyInAnyOrderElementsOf(expected);
    }
}
