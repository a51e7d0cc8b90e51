package org.merp.standalone.openflow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.entry.TrunkEntry;
import org.merp.dataplane.openflow.MeterPool;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionGroup;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.action.OFActionSetField;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionMeter;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.IpDscp;

/** Turns a switch's flow-table rows back into entries, and tells its groups and meters which of them are in use. */
final class EntryReader {
    private final SelectGroups groups;
    private final MeterPool meters;
    private final Map<Long, Long> meterKbps;

    EntryReader(SelectGroups groups, MeterPool meters, Map<Long, Long> meterKbps) {
        this.groups = groups;
        this.meters = meters;
        this.meterKbps = meterKbps;
    }

    List<SwitchEntry> read(List<OFFlowStatsEntry> rows) {
        List<SwitchEntry> entries = new ArrayList<>();
        Map<Integer, OFAction> ipRoutes = new HashMap<>();
        Map<Integer, OFAction> arpRoutes = new HashMap<>();
        for (OFFlowStatsEntry row : rows) {
            Match match = row.getMatch();
            switch (RuleCookie.of(row.getCookie()).orElse(RuleCookie.FIXED)) {
                case TRUNK -> entries.add(new TrunkEntry(inPort(match)));
                case HOST ->
                    entries.add(new HostEntry(
                            match.get(MatchField.IPV4_SRC).getInt(),
                            match.get(MatchField.ETH_SRC).getLong(),
                            inPort(match)));
                case ROUTE -> ipRoutes.put(match.get(MatchField.IPV4_DST).getInt(), action(row));
                case ARP_ROUTE -> arpRoutes.put(match.get(MatchField.ARP_TPA).getInt(), action(row));
                case PATH -> entries.add(new PathEntry(flow(match), port(action(row))));
                case QUEUE -> entries.add(queue(row));
                case FIXED, COPY, BUNDLE -> {}
            }
        }
        Set<Integer> destinations = new TreeSet<>(ipRoutes.keySet());
        destinations.addAll(arpRoutes.keySet());
        for (int ip : destinations) {
            OFAction action = arpRoutes.get(ip);
            if (action instanceof OFActionGroup group) {
                groups.adopt(ip, group.getGroup());
            }
            // A route over a group, or whose two rows disagree, has no known ports. It is written again in place.
            boolean known = action instanceof OFActionOutput && action.equals(ipRoutes.get(ip));
            entries.add(new RouteEntry(ip, known ? List.of(port(action)) : List.of()));
        }
        return entries;
    }

    private QueueEntry queue(OFFlowStatsEntry row) {
        FlowKey flow = flow(row.getMatch());
        long rateKbps = 0;
        for (OFInstruction step : row.getInstructions()) {
            if (step instanceof OFInstructionMeter meter) {
                rateKbps = meterKbps.getOrDefault(meter.getMeterId(), 0L);
                meters.adopt(flow, meter.getMeterId(), rateKbps);
            }
        }
        boolean low = action(row) instanceof OFActionSetField set
                && set.getField().getValue().equals(IpDscp.of((byte) Priority.LOW.dscp()));
        return new QueueEntry(flow, low ? Priority.LOW : Priority.MIDDLE, rateKbps * 1000);
    }

    /** The row's one action; null if somebody has taken it away. */
    private static OFAction action(OFFlowStatsEntry row) {
        for (OFInstruction step : row.getInstructions()) {
            if (step instanceof OFInstructionApplyActions apply
                    && !apply.getActions().isEmpty()) {
                return apply.getActions().get(0);
            }
        }
        return null;
    }

    private static int port(OFAction action) {
        return action instanceof OFActionOutput output ? output.getPort().getPortNumber() : 0;
    }

    private static int inPort(Match match) {
        return match.get(MatchField.IN_PORT).getPortNumber();
    }

    private static FlowKey flow(Match match) {
        return new FlowKey(
                match.get(MatchField.IPV4_SRC).getInt(),
                match.get(MatchField.IPV4_DST).getInt(),
                match.get(MatchField.UDP_SRC).getPort(),
                match.get(MatchField.UDP_DST).getPort());
    }
}
