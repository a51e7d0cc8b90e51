package org.merp.standalone.openflow;

import static org.merp.standalone.openflow.OpenFlowCodec.OF;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.merp.control.device.SwitchPort;
import org.projectfloodlight.openflow.protocol.OFDescStatsReply;
import org.projectfloodlight.openflow.protocol.OFFeaturesReply;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.OFFlowStatsReply;
import org.projectfloodlight.openflow.protocol.OFGroupStatsReply;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFMeterConfig;
import org.projectfloodlight.openflow.protocol.OFMeterConfigStatsReply;
import org.projectfloodlight.openflow.protocol.OFMeterFeaturesStatsReply;
import org.projectfloodlight.openflow.protocol.OFPortConfig;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortDescStatsReply;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.protocol.meterband.OFMeterBand;
import org.projectfloodlight.openflow.protocol.meterband.OFMeterBandDrop;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;

/** What a newly connected switch is and holds. A request that it refuses leaves that part empty. */
final class SwitchContents {
    final Map<Integer, SwitchPort> ports = new TreeMap<>();
    final Map<Integer, OFPortDesc> descriptions = new TreeMap<>();
    final List<OFFlowStatsEntry> rows = new ArrayList<>();
    final Set<OFGroup> groups = new HashSet<>();
    final Map<Long, Long> meterKbps = new HashMap<>();
    OptionalLong datapathId = OptionalLong.empty();
    String name = "";
    boolean openVSwitch;
    MeterAbilities meters = MeterAbilities.NONE;

    /** The last is a barrier, whose reply ends the survey. */
    static List<OFMessage> requests() {
        return List.of(
                OF.featuresRequest(),
                OF.buildSetConfig().setMissSendLen(0xffff).build(),
                OF.buildDescStatsRequest().build(),
                OF.buildPortDescStatsRequest().build(),
                OF.buildMeterFeaturesStatsRequest().build(),
                OF.buildMeterConfigStatsRequest().setMeterId(0xffff_ffffL).build(),
                OF.buildGroupStatsRequest().setGroup(OFGroup.ALL).build(),
                OF.buildFlowStatsRequest()
                        .setTableId(TableId.ALL)
                        .setCookie(U64.of(RuleCookie.OURS))
                        .setCookieMask(U64.of(RuleCookie.OURS_MASK | RuleCookie.UNREADABLE))
                        .build(),
                OF.barrierRequest());
    }

    /** Empty for a reserved port, such as the switch's local one. */
    static Optional<SwitchPort> port(OFPortDesc port, boolean removed) {
        int number = port.getPortNo().getPortNumber();
        boolean down = removed
                || port.getConfig().contains(OFPortConfig.PORT_DOWN)
                || port.getState().contains(OFPortState.LINK_DOWN);
        return number > 0 ? Optional.of(new SwitchPort(number, !down, port.getCurrSpeed() * 1000)) : Optional.empty();
    }

    void take(OFMessage message) {
        if (message instanceof OFFeaturesReply features) {
            datapathId = OptionalLong.of(features.getDatapathId().getLong());
        } else if (message instanceof OFDescStatsReply description) {
            openVSwitch = description.getHwDesc().equals("Open vSwitch");
        } else if (message instanceof OFPortDescStatsReply reply) {
            reply.getEntries().forEach(port -> take(port, false));
        } else if (message instanceof OFPortStatus status) {
            take(status.getDesc(), status.getReason() == OFPortReason.DELETE);
        } else if (message instanceof OFMeterFeaturesStatsReply reply) {
            meters = MeterAbilities.of(reply.getFeatures());
        } else if (message instanceof OFMeterConfigStatsReply reply) {
            reply.getEntries().forEach(meter -> meterKbps.put(meter.getMeterId(), rate(meter)));
        } else if (message instanceof OFGroupStatsReply reply) {
            reply.getEntries().forEach(group -> groups.add(group.getGroup()));
        } else if (message instanceof OFFlowStatsReply reply) {
            rows.addAll(reply.getEntries());
        }
    }

    private void take(OFPortDesc description, boolean removed) {
        if (description.getPortNo().equals(OFPort.LOCAL)) {
            name = description.getName();
        }
        port(description, removed).ifPresent(port -> {
            ports.put(port.number(), port);
            descriptions.compute(port.number(), (number, earlier) -> removed ? null : description);
        });
    }

    private static long rate(OFMeterConfig meter) {
        List<OFMeterBand> bands = meter.getEntries();
        return !bands.isEmpty() && bands.get(0) instanceof OFMeterBandDrop drop ? drop.getRate() : 0;
    }
}
