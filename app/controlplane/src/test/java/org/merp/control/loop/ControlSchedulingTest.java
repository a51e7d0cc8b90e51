package org.merp.control.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.core.flow.Rank;
import org.merp.core.rate.RateAdjustment;
import org.merp.dataplane.entry.FlowEntry;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.RateEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.p4.FastPathTuning;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;

class ControlSchedulingTest {
    private static final FlowKey LONG = ReportFrames.key(1, 3, 50_001);
    private static final FlowKey SHORTER = ReportFrames.key(5, 3, 50_002);
    private static final long LONG_BYTES = 500_000_000;
    private static final int DSCP_AT = 15;
    private static final int HEADER_AT = 42;

    private final ControlPlaneRig bench = ControlPlaneRig.discovered(false);

    @Test
    void reportBecomesARuleAndAdviceWithNoDelay() {
        bench.report(LONG, PacketType.SYN, LONG_BYTES);
        bench.run(0);

        assertThat(bench.walks(LONG)).hasSize(1);
        assertThat(bench.table("l1").values())
                .contains(new QueueEntry(LONG, Priority.MIDDLE, ControlPlaneRig.RATE_BPS));
        byte[] frame = bench.inbox(3).get(0);
        assertThat((frame[DSCP_AT] & 0xff) >> 2).isEqualTo(Priority.HIGH.dscp());
        assertThat(Arrays.copyOfRange(frame, 26, 38))
                .isEqualTo(Arrays.copyOfRange(ReportFrames.frame(LONG, PacketType.DET, 1, ""), 26, 38));
        assertThat(advice(LONG))
                .singleElement()
                .matches(header -> header.has(Header.ADVICE) && header.asrKbps > header.thetaKbps);
    }

    @Test
    void rankChangeIsOneWriteAtTheFirstSwitchAndIsAdvised() {
        bench.report(LONG, PacketType.SYN, LONG_BYTES);
        bench.run(0);
        bench.writes.clear();

        bench.report(SHORTER, PacketType.SYN, 1_000_000);
        bench.run(0);
        assertThat(writesOf(LONG))
                .containsExactly(
                        new ControlPlaneRig.Write("l1", new QueueEntry(LONG, Priority.LOW, ControlPlaneRig.RATE_BPS)));

        bench.report(SHORTER, PacketType.FIN, 1_000_000);
        bench.run(0);
        assertThat(advice(LONG)).extracting(header -> header.rank).containsExactly(Rank.FIRST, Rank.SECOND, Rank.FIRST);
        assertThat(bench.table("l3").values()).noneMatch(FlowEntry.class::isInstance);
    }

    @Test
    void everyReportIsAnsweredEvenIfNothingChanges() {
        for (PacketType type : List.of(PacketType.SYN, PacketType.DET, PacketType.DET)) {
            bench.report(LONG, type, LONG_BYTES);
            bench.run(100);
        }

        assertThat(advice(LONG)).hasSize(3);
        assertThat(writesOf(LONG)).hasSize(2);
    }

    @Test
    void twoFlowsBetweenTheSameLeavesGetDifferentSpines() {
        FlowKey other = ReportFrames.key(2, 4, 50_003);

        bench.report(LONG, PacketType.SYN, LONG_BYTES);
        bench.report(other, PacketType.SYN, LONG_BYTES);
        bench.run(0);

        assertThat(List.of(spineOf(LONG), spineOf(other))).containsExactlyInAnyOrder("s1", "s2");
    }

    @Test
    void scheduledFlowLeavesACutLinkAtOnce() {
        bench.report(LONG, PacketType.SYN, LONG_BYTES);
        bench.run(0);
        String spine = spineOf(LONG);

        bench.setCable(spine, "l2", false, true);
        bench.run(0);

        assertThat(bench.walks(LONG))
                .singleElement()
                .asString()
                .endsWith("10.0.0.3")
                .doesNotContain(spine);
    }

    @Test
    void detourIsWrittenDownstreamFirstWhenShorterPathsReturn() {
        bench.setCable("l1", "s2", false, true);
        bench.setCable("s1", "l2", false, true);
        bench.report(LONG, PacketType.SYN, LONG_BYTES);
        bench.run(0);
        bench.writes.clear();

        bench.setCable("l1", "s2", true, true);
        bench.setCable("s1", "l2", true, true);
        bench.run(0);

        assertThat(bench.walks(LONG)).containsExactly("l1>s1>l3>s2>l2>10.0.0.3");
        assertThat(writesOf(LONG)).extracting(ControlPlaneRig.Write::switchName).containsExactly("l3", "s1", "l1");
    }

    @Test
    void leaseIsRenewedWhileTheFlowReportsAndEndsWhenItFallsSilent() {
        for (int second = 0; second < 3 * SwitchEntry.LEASE_SECONDS; second++) {
            if (second % SwitchEntry.LEASE_SECONDS == 0) {
                bench.writes.clear();
            }
            bench.report(LONG, PacketType.DET, LONG_BYTES);
            bench.run(1000);
        }
        assertThat(writesOf(LONG))
                .extracting(ControlPlaneRig.Write::entry)
                .hasAtLeastOneElementOfType(PathEntry.class)
                .hasAtLeastOneElementOfType(QueueEntry.class);

        bench.run(3000);
        assertThat(bench.table("l1").values()).noneMatch(FlowEntry.class::isInstance);
        assertThat(bench.controller.flows()).isEmpty();
    }

    @Test
    void plansAreRefreshedOnlyWhileThereAreFlows() {
        long idle = bench.controller.count(ControlCounter.REPLANS);
        bench.run(1000);
        assertThat(bench.controller.count(ControlCounter.REPLANS)).isEqualTo(idle);

        bench.report(LONG, PacketType.SYN, LONG_BYTES);
        bench.run(100);
        assertThat(bench.controller.count(ControlCounter.REPLANS) - idle).isBetween(20L, 50L);
    }

    @Test
    void switchesWithTheFastPathGetRatesAndSendersNoAdvice() {
        ControlPlaneRig fast = ControlPlaneRig.discovered(true);

        fast.report(LONG, PacketType.SYN, LONG_BYTES);
        fast.run(0);

        assertThat(fast.table("l1").values())
                .hasAtLeastOneElementOfType(RateEntry.class)
                .doesNotHaveAnyElementsOfTypes(QueueEntry.class);
        assertThat(fast.inbox(3)).isEmpty();
    }

    @Test
    void tableLimitOfZeroLeavesPlainForwarding() {
        bench.controller.setSettings(bench.controller.settings().withTableLimit(0));

        bench.report(LONG, PacketType.SYN, LONG_BYTES);
        bench.run(10);

        assertThat(bench.writes).isEmpty();
        assertThat(bench.controller.count(ControlCounter.UNSCHEDULED_REPORTS)).isOne();
    }

    @Test
    void oddReportsDoNoHarm() {
        bench.send(1, Arrays.copyOf(ReportFrames.frame(LONG, PacketType.SYN, LONG_BYTES, ""), 70), true);
        bench.report(ReportFrames.key(1, 1, 1), PacketType.SYN, LONG_BYTES);
        bench.report(ReportFrames.key(1, 99, 2), PacketType.SYN, LONG_BYTES);
        bench.report(ReportFrames.key(1, 3, 3), PacketType.SYN, 0);
        bench.report(ReportFrames.key(1, 3, 4), PacketType.FIN, LONG_BYTES);
        bench.run(10);

        assertThat(bench.writes).isEmpty();
        assertThat(bench.controller.count(ControlCounter.MALFORMED_PACKETS)).isOne();
    }

    @Test
    void controllerThatFallsBehindShedsShortFlowsUntilItCatchesUp() {
        for (int step = 0; step < 15; step++) {
            bench.report(LONG, PacketType.DET, LONG_BYTES);
            bench.nowNanos += 50_000_000;
            bench.controller.step();
        }
        bench.report(SHORTER, PacketType.SYN, 1_000_000);
        bench.run(0);
        assertThat(bench.controller.flows())
                .extracting(flow -> flow.status().report().key())
                .containsExactly(LONG);
        assertThat(bench.controller.count(ControlCounter.SHED_REPORTS)).isOne();
        assertThat(bench.connections.get("l3").tuning.reportThresholdBytes()).isGreaterThan(1_000_000);

        bench.run(1000);
        bench.report(SHORTER, PacketType.DET, 1_000_000);
        bench.run(0);
        assertThat(bench.controller.flows()).hasSize(2);
    }

    @Test
    void raisedThresholdSparesTheFinsOfFlowsThatHaveRows() {
        bench.report(SHORTER, PacketType.SYN, 100_000);
        for (int step = 0; step < 15; step++) {
            bench.report(LONG, PacketType.DET, LONG_BYTES);
            bench.nowNanos += 50_000_000;
            bench.controller.step();
        }
        FastPathTuning tuning = bench.connections.get("l3").tuning;
        assertThat(tuning.reportThresholdBytes()).isGreaterThan(1_000_000);
        assertThat(tuning.finThresholdBytes()).isEqualTo(100_000);

        bench.report(SHORTER, PacketType.FIN, 100_000);
        bench.run(0);

        assertThat(bench.controller.count(ControlCounter.SHED_REPORTS)).isZero();
        assertThat(bench.controller.flows()).hasSize(1);
    }

    @Test
    void switchesAreTunedAgainWhenSettingsChangeAndWhenTheyReconnect() {
        bench.controller.setSettings(bench.controller
                .settings()
                .withRates(new RateAdjustment(0.9, 0.5))
                .withTableLimit(0));
        bench.run(0);
        bench.disconnect("l1");
        bench.connect("l1");
        bench.run(0);

        assertThat(bench.connections.values())
                .extracting(connection -> connection.tuning)
                .containsOnly(new FastPathTuning(
                        new RateAdjustment(0.9, 0.5), true, ControlPlaneRig.RATE_BPS, Long.MAX_VALUE, Long.MAX_VALUE));
    }

    @Test
    void floodOfReportsIsBoundedAndCostsOtherTrafficNothing() {
        for (int i = 0; i < BoundedLane.SHARE_PACKETS + 100; i++) {
            bench.report(LONG, PacketType.DET, LONG_BYTES);
        }
        bench.send(1, ControlPlaneRig.arp(1, 5), false);
        long replans = bench.controller.count(ControlCounter.REPLANS);

        bench.run(0);

        assertThat(bench.controller.count(ControlCounter.OVER_SHARE_PACKETS)).isEqualTo(100);
        assertThat(bench.controller.count(ControlCounter.REPLANS)).isEqualTo(replans + 1);
        assertThat(bench.inbox(5)).hasSize(1);
    }

    private String spineOf(FlowKey flow) {
        return bench.walks(flow).get(0).substring(3, 5);
    }

    private List<ControlPlaneRig.Write> writesOf(FlowKey flow) {
        return bench.writes.stream()
                .filter(write ->
                        write.entry() instanceof FlowEntry entry && entry.flow().equals(flow))
                .toList();
    }

    private List<Header> advice(FlowKey flow) {
        return bench.inbox(flow.destinationIp() & 0xff).stream()
                .map(frame -> HeaderCodec.decode(ByteBuffer.wrap(frame).position(HEADER_AT))
                        .orElseThrow())
                .filter(header -> header.transferId == flow.sourcePort())
                .toList();
    }
}
