package org.merp.controller.openflow;

import static org.merp.controller.openflow.Codec.OF;

import java.util.ArrayList;
import java.util.List;
import org.merp.core.flow.Priority;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IpDscp;
import org.projectfloodlight.openflow.types.IpProtocol;
import org.projectfloodlight.openflow.types.OFMetadata;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;

/**
 * The four flow tables and their fixed entries. A packet is sent on in the forwarding table and only then reaches the
 * copy table, so the meters there can drop nothing but the controller's copy.
 */
final class Pipeline {
    static final TableId SOURCE = TableId.of(0);
    static final TableId QUEUE = TableId.of(1);
    static final TableId FORWARD = TableId.of(2);
    static final TableId COPY = TableId.of(3);

    // Metadata bits.
    static final long FROM_HOST = 1;
    private static final long FROM_STRANGER = 2;
    private static final long UNROUTED = 4;

    private static final int WHOLE_PACKET = 0xffff;

    private Pipeline() {}

    /** Deletes every entry that is not ours, without reading it: its cookie differs from ours in at least one bit. */
    static List<OFMessage> evictOthers() {
        List<OFMessage> deletes = new ArrayList<>();
        for (long bit = Long.lowestOneBit(Cookie.OURS_MASK); bit != 0; bit <<= 1) {
            deletes.add(OF.buildFlowDelete()
                    .setTableId(TableId.ALL)
                    .setCookie(U64.of(~Cookie.OURS & bit))
                    .setCookieMask(U64.of(bit))
                    .build());
        }
        return deletes;
    }

    /** Last table first. Each replaces its earlier self, so a switch that has them forwards on undisturbed. */
    static List<OFMessage> fixedEntries(boolean metered) {
        List<OFMessage> entries = new ArrayList<>();
        for (EthType type : List.of(EthType.IPv4, EthType.ARP)) {
            Match unrouted =
                    marked(UNROUTED).setExact(MatchField.ETH_TYPE, type).build();
            Match stranger =
                    marked(FROM_STRANGER).setExact(MatchField.ETH_TYPE, type).build();
            entries.add(add(Cookie.FIXED, COPY, 3, unrouted, toController(metered, Meters.TRAFFIC))
                    .build());
            entries.add(add(Cookie.COPY, COPY, 2, stranger, toController(metered, Meters.TRAFFIC))
                    .build());
        }
        Match report = marked(FROM_HOST)
                .setExact(MatchField.ETH_TYPE, EthType.IPv4)
                .setExact(MatchField.IP_PROTO, IpProtocol.UDP)
                .setExact(MatchField.IP_DSCP, IpDscp.of((byte) Priority.REPORT_DSCP))
                .build();
        Match lldp = OF.buildMatch().setExact(MatchField.ETH_TYPE, EthType.LLDP).build();
        entries.add(add(Cookie.COPY, COPY, 1, report, toController(metered, Meters.REPORTS))
                .build());
        entries.add(miss(COPY, List.of()));
        entries.add(miss(FORWARD, List.of(mark(UNROUTED), next(COPY))));
        entries.add(miss(QUEUE, List.of(next(FORWARD))));
        entries.add(add(Cookie.FIXED, SOURCE, 3, lldp, List.of(output(OFPort.CONTROLLER)))
                .build());
        entries.add(miss(SOURCE, List.of(mark(FROM_STRANGER), next(FORWARD))));
        return entries;
    }

    static OFFlowAdd.Builder add(Cookie cookie, TableId table, int priority, Match match, List<OFInstruction> steps) {
        return OF.buildFlowAdd()
                .setCookie(cookie.value())
                .setTableId(table)
                .setPriority(priority)
                .setMatch(match)
                .setInstructions(steps);
    }

    static OFInstruction mark(long bit) {
        return OF.instructions().writeMetadata(U64.of(bit), U64.of(bit));
    }

    static OFInstruction next(TableId table) {
        return OF.instructions().gotoTable(table);
    }

    static OFInstruction apply(OFAction action) {
        return OF.instructions().applyActions(List.of(action));
    }

    static OFInstruction output(OFPort port) {
        return apply(OF.actions().output(port, WHOLE_PACKET));
    }

    private static OFMessage miss(TableId table, List<OFInstruction> steps) {
        return add(Cookie.FIXED, table, 0, OF.buildMatch().build(), steps).build();
    }

    private static Match.Builder marked(long bit) {
        return OF.buildMatch().setMasked(MatchField.METADATA, OFMetadata.ofRaw(bit), OFMetadata.ofRaw(bit));
    }

    private static List<OFInstruction> toController(boolean metered, long meterId) {
        OFInstruction output = output(OFPort.CONTROLLER);
        return metered ? List.of(OF.instructions().meter(meterId), output) : List.of(output);
    }
}
