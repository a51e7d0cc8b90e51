package org.merp.standalone.openflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.standalone.openflow.OpenFlowCodec.OF;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.entry.TrunkEntry;
import org.merp.dataplane.openflow.MeterPool;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFGroupType;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFMeterFlags;
import org.projectfloodlight.openflow.protocol.OFMeterMod;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.protocol.meterband.OFMeterBandDrop;
import org.projectfloodlight.openflow.types.IpDscp;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.U64;

class OpenFlowEntriesTest {
    private static final FlowKey FLOW = ReportFrames.key(1, 3, 50_000);
    private static final QueueEntry QUEUE = new QueueEntry(FLOW, Priority.LOW, 20_000_000);
    private static final RouteEntry SPREAD = new RouteEntry(ReportFrames.ip(3), List.of(2, 3));

    private final FakeDatapath datapath = new FakeDatapath();
    private final OpenFlowBytes wire = OpenFlowBytes.connect(datapath);

    @Test
    void nextConnectionReadsBackWhatWasWrittenAndDisturbsNothing() {
        List<SwitchEntry> entries = List.of(
                new TrunkEntry(2),
                new HostEntry(ReportFrames.ip(1), 0x02aa_0000_0001L, 1),
                new RouteEntry(ReportFrames.ip(1), List.of(1)),
                new PathEntry(FLOW, 2),
                QUEUE);
        wire.write(device -> entries.forEach(device::insert));
        Set<List<Object>> before = Set.copyOf(datapath.rows.keySet());

        OpenFlowBytes next = OpenFlowBytes.connect(datapath);

        assertThat(next.installed).containsExactlyInAnyOrderElementsOf(entries);
        assertThat(datapath.rows.keySet()).isEqualTo(before);
    }

    @Test
    void deletingEntriesLeavesOnlyThePipeline() {
        Set<List<Object>> pipeline = Set.copyOf(datapath.rows.keySet());
        wire.write(device -> List.of(new TrunkEntry(2), SPREAD, new PathEntry(FLOW, 2), QUEUE)
                .forEach(device::insert));

        OpenFlowBytes next = OpenFlowBytes.connect(datapath);
        next.write(device -> next.installed.forEach(device::delete));

        assertThat(datapath.rows.keySet()).isEqualTo(pipeline);
        assertThat(datapath.groups).isEmpty();
    }

    @Test
    void foreignRowsAndUnusedGroupsAndMetersGoOnConnection() {
        int pipelineRows = datapath.rows.size();
        wire.write(device -> {
            device.insert(QUEUE);
            device.delete(QUEUE);
        });
        datapath.take(OF.buildGroupAdd()
                .setGroup(OFGroup.of(7))
                .setGroupType(OFGroupType.ALL)
                .build());
        for (long cookie : new long[] {0, -1, RuleCookie.OURS ^ 1L << 32}) {
            datapath.take(OF.buildFlowAdd()
                    .setCookie(U64.of(cookie))
                    .setPriority(datapath.rows.size())
                    .build());
        }

        OpenFlowBytes.connect(datapath);

        assertThat(datapath.rows).hasSize(pipelineRows);
        assertThat(datapath.groups).isEmpty();
        assertThat(datapath.meters).containsOnlyKeys(MeterPool.REPORTS.id, MeterPool.TRAFFIC.id);
    }

    @Test
    void metersThatCountOnlyKilobitsStillLimitCopiesAndFlows() {
        FakeDatapath plain = new FakeDatapath();
        plain.meterFlags = Set.of(OFMeterFlags.KBPS);

        OpenFlowBytes.connect(plain).write(device -> device.insert(QUEUE));

        assertThat(plain.rows.keySet()).containsAll(datapath.rows.keySet());
        assertThat(plain.meters.values())
                .extracting(meter -> ((OFMeterBandDrop) meter.getMeters().get(0)).getRate())
                .containsExactlyInAnyOrder(5120L, 4096L, 20_000L);
    }

    @Test
    void metersThatCountOnlyPacketsLimitCopiesAndLeaveAFlowItsQueue() {
        FakeDatapath plain = new FakeDatapath();
        plain.meterFlags = Set.of(OFMeterFlags.PKTPS, OFMeterFlags.BURST);

        OpenFlowBytes.connect(plain).write(device -> device.insert(QUEUE));

        assertThat(plain.rows).hasSize(datapath.rows.size() + 1);
        assertThat(plain.meters).containsOnlyKeys(MeterPool.REPORTS.id, MeterPool.TRAFFIC.id);
    }

    @Test
    void routesShareASelectGroupThatLivesAsLongAsOneUsesIt() {
        RouteEntry other = new RouteEntry(ReportFrames.ip(4), SPREAD.ports());
        wire.write(device -> List.of(SPREAD, other).forEach(device::insert));
        OpenFlowBytes next = OpenFlowBytes.connect(datapath);

        next.write(device ->
                List.of(other, new RouteEntry(ReportFrames.ip(3), List.of(2))).forEach(device::modify));
        assertThat(datapath.groups.values())
                .singleElement()
                .matches(group -> group.getGroupType() == OFGroupType.SELECT);

        next.write(device -> device.modify(new RouteEntry(ReportFrames.ip(4), List.of(2))));
        assertThat(datapath.groups).isEmpty();
    }

    @Test
    void queueRuleRemarksOnlyDataAndExpires() {
        List<OFMessage> sent = wire.write(device -> device.insert(QUEUE));

        OFFlowAdd row = (OFFlowAdd) sent.get(1);
        assertThat(((OFMeterBandDrop) ((OFMeterMod) sent.get(0)).getMeters().get(0)).getRate())
                .isEqualTo(20_000);
        assertThat(row.getMatch().get(MatchField.IP_DSCP).getDscpValue()).isEqualTo((byte) Priority.MIDDLE.dscp());
        assertThat(FakeDatapath.actionsOf(row))
                .containsExactly(OF.actions().setField(OF.oxms().ipDscp(IpDscp.of((byte) Priority.LOW.dscp()))));
        assertThat(row.getHardTimeout()).isEqualTo(SwitchEntry.LEASE_SECONDS);
    }

    @Test
    void rankChangeAndTheNextFlowCostOneMessageEach() {
        wire.write(device -> device.insert(QUEUE));

        assertThat(wire.write(device -> device.modify(new QueueEntry(FLOW, Priority.MIDDLE, QUEUE.meterBps()))))
                .hasSize(1);
        wire.write(device -> device.delete(QUEUE));
        assertThat(wire.write(device -> device.insert(new QueueEntry(FLOW.reverse(), Priority.LOW, QUEUE.meterBps()))))
                .hasSize(1);
    }

    @Test
    void switchWithoutMetersStillGetsQueueRules() {
        FakeDatapath plain = new FakeDatapath();
        plain.meterCapacity = 0;

        List<OFMessage> sent = OpenFlowBytes.connect(plain).write(device -> device.insert(QUEUE));

        assertThat(sent).singleElement().isInstanceOf(OFFlowAdd.class);
    }

    @Test
    void bundleHasTheLayoutOfTheNiciraExtension() {
        ByteBuf bytes = Unpooled.buffer();

        new BundleAction(1, List.of(2, 3, 260)).writeTo(bytes);

        assertThat(ByteBufUtil.hexDump(bytes))
                .matches("ffff002800002320000c00010003....000000020003" + "0".repeat(20) + "0002000301040000");
    }
}
