package org.merp.standalone.openflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.standalone.openflow.OpenFlowCodec.OF;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.projectfloodlight.openflow.protocol.OFBarrierRequest;
import org.projectfloodlight.openflow.protocol.OFFeaturesRequest;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFFlowDelete;
import org.projectfloodlight.openflow.protocol.OFFlowDeleteStrict;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.OFGroupAdd;
import org.projectfloodlight.openflow.protocol.OFGroupDelete;
import org.projectfloodlight.openflow.protocol.OFGroupMod;
import org.projectfloodlight.openflow.protocol.OFGroupStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFMeterConfigStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMeterFeaturesStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMeterFlags;
import org.projectfloodlight.openflow.protocol.OFMeterMod;
import org.projectfloodlight.openflow.protocol.OFMeterModCommand;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortDescStatsRequest;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionGroup;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionMeter;
import org.projectfloodlight.openflow.protocol.ver13.OFMeterFlagsSerializerVer13;
import org.projectfloodlight.openflow.types.DatapathId;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;

/** An OpenFlow switch's tables. It fails the test on a write that a real one would refuse, or that drops a used row. */
final class FakeDatapath {
    static final long ID = 0x42;

    final Map<List<Object>, OFFlowMod> rows = new HashMap<>();
    final Map<OFGroup, OFGroupMod> groups = new HashMap<>();
    final Map<Long, OFMeterMod> meters = new HashMap<>();
    long meterCapacity = 100;
    Set<OFMeterFlags> meterFlags = EnumSet.allOf(OFMeterFlags.class);

    static OFPortDesc port(OFPort number, String name) {
        return OF.buildPortDesc()
                .setPortNo(number)
                .setName(name)
                .setCurrSpeed(1_000_000)
                .build();
    }

    /** Carries out a message, and returns the replies. */
    List<OFMessage> take(OFMessage message) {
        if (message instanceof OFFlowAdd add) {
            assertThat(groups.keySet()).containsAll(groupsOf(add));
            assertThat(meters.keySet()).containsAll(metersOf(add));
            rows.put(key(add), add);
        } else if (message instanceof OFFlowDeleteStrict delete) {
            rows.remove(key(delete));
        } else if (message instanceof OFFlowDelete delete) {
            rows.values()
                    .removeIf(row ->
                            row.getCookie().applyMask(delete.getCookieMask()).equals(delete.getCookie()));
        } else if (message instanceof OFGroupAdd add) {
            assertThat(groups.put(add.getGroup(), add)).isNull();
        } else if (message instanceof OFGroupDelete delete) {
            assertThat(rows.values()).noneMatch(row -> groupsOf(row).contains(delete.getGroup()));
            groups.remove(delete.getGroup());
        } else if (message instanceof OFMeterMod meter && meter.getCommand() == OFMeterModCommand.DELETE) {
            assertThat(rows.values()).noneMatch(row -> metersOf(row).contains(meter.getMeterId()));
            meters.remove(meter.getMeterId());
        } else if (message instanceof OFMeterMod meter) {
            assertThat(meter.getFlags()).isSubsetOf(meterFlags);
            assertThat(meter.getMeterId()).isLessThanOrEqualTo(meterCapacity);
            assertThat(meters.put(meter.getMeterId(), meter) == null)
                    .isEqualTo(meter.getCommand() == OFMeterModCommand.ADD);
        }
        return replies(message);
    }

    private List<OFMessage> replies(OFMessage request) {
        if (request instanceof OFBarrierRequest) {
            return List.of(OF.buildBarrierReply().setXid(request.getXid()).build());
        }
        if (request instanceof OFFeaturesRequest) {
            return List.of(
                    OF.buildFeaturesReply().setDatapathId(DatapathId.of(ID)).build());
        }
        if (request instanceof OFPortDescStatsRequest) {
            return List.of(OF.buildPortDescStatsReply()
                    .setEntries(List.of(port(OFPort.LOCAL, "e1"), port(OFPort.of(1), "e1-h1")))
                    .build());
        }
        if (request instanceof OFMeterFeaturesStatsRequest) {
            return List.of(OF.buildMeterFeaturesStatsReply()
                    .setFeatures(OF.buildMeterFeatures()
                            .setMaxMeter(meterCapacity)
                            .setBandTypes(1 << 1)
                            .setCapabilities(OFMeterFlagsSerializerVer13.toWireValue(meterFlags))
                            .build())
                    .build());
        }
        // One entry a reply, as a switch may split them.
        Stream<OFMessage> parts = Stream.empty();
        if (request instanceof OFMeterConfigStatsRequest) {
            parts = meters.values().stream()
                    .map(meter -> OF.buildMeterConfig()
                            .setMeterId(meter.getMeterId())
                            .setFlags(meter.getFlags())
                            .setEntries(meter.getMeters())
                            .build())
                    .map(entry -> OF.buildMeterConfigStatsReply()
                            .setEntries(List.of(entry))
                            .build());
        } else if (request instanceof OFGroupStatsRequest) {
            parts = groups.keySet().stream()
                    .map(group -> OF.buildGroupStatsEntry().setGroup(group).build())
                    .map(entry ->
                            OF.buildGroupStatsReply().setEntries(List.of(entry)).build());
        } else if (request instanceof OFFlowStatsRequest filter) {
            parts = rows.values().stream()
                    .filter(row ->
                            row.getCookie().applyMask(filter.getCookieMask()).equals(filter.getCookie()))
                    .map(row -> OF.buildFlowStatsEntry()
                            .setCookie(row.getCookie())
                            .setMatch(row.getMatch())
                            .setInstructions(row.getInstructions())
                            .build())
                    .map(entry ->
                            OF.buildFlowStatsReply().setEntries(List.of(entry)).build());
        }
        return parts.toList();
    }

    static List<Long> metersOf(OFFlowMod row) {
        return row.getInstructions().stream()
                .flatMap(step ->
                        step instanceof OFInstructionMeter meter ? Stream.of(meter.getMeterId()) : Stream.empty())
                .toList();
    }

    static List<OFAction> actionsOf(OFFlowMod row) {
        return row.getInstructions().stream()
                .flatMap(step ->
                        step instanceof OFInstructionApplyActions apply ? apply.getActions().stream() : Stream.empty())
                .toList();
    }

    private static List<OFGroup> groupsOf(OFFlowMod row) {
        return actionsOf(row).stream()
                .flatMap(action -> action instanceof OFActionGroup group ? Stream.of(group.getGroup()) : Stream.empty())
                .toList();
    }

    private static List<Object> key(OFFlowMod row) {
        return List.of(row.getTableId(), row.getPriority(), row.getMatch());
    }
}
