package org.merp.standalone.openflow;

import static org.merp.standalone.openflow.OpenFlowCodec.OF;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.openflow.MeterPool;
import org.merp.dataplane.openflow.MeterSpec;
import org.merp.dataplane.openflow.OpenFlowRule;
import org.merp.dataplane.openflow.OpenFlowRule.Role;
import org.merp.dataplane.openflow.OpenFlowTables;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFMeterFlags;
import org.projectfloodlight.openflow.protocol.OFMeterModCommand;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.IpDscp;
import org.projectfloodlight.openflow.types.IpProtocol;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFMetadata;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.TransportPort;
import org.projectfloodlight.openflow.types.U64;

/** Encodes one switch's {@link OpenFlowTables} as flow, group and meter messages. {@link EntryReader} decodes them. */
final class EntryWriter {
    private static final int WHOLE_PACKET = 0xffff;

    final SelectGroups groups;
    final MeterPool meters;

    private final OptionalLong bundleSalt;
    private final boolean bursts;
    private final OpenFlowTables tables;
    private final Consumer<OFMessage> out;

    /** @param bundleSalt present if the switch has the {@link BundleAction} */
    EntryWriter(OptionalLong bundleSalt, MeterAbilities abilities, Consumer<OFMessage> out) {
        bursts = abilities.bursts();
        this.bundleSalt = bundleSalt;
        this.out = out;
        groups = new SelectGroups(out);
        meters = new MeterPool(
                MeterPool.FIRST_FLOW_ID,
                abilities.capacity(),
                abilities.units(),
                meter -> write(meter, OFMeterModCommand.ADD));
        tables = new OpenFlowTables(meters);
    }

    /**
     * Removes all that is not ours or was not adopted, and writes the fixed meters and rows. Each replaces its earlier
     * self, so a switch that has them forwards on undisturbed.
     */
    void setUp(Set<OFGroup> presentGroups, Set<Long> presentMeters) {
        // A row that is not ours need not be read: its cookie differs from ours in at least one bit.
        for (long bit = Long.lowestOneBit(RuleCookie.OURS_MASK); bit != 0; bit <<= 1) {
            out.accept(OF.buildFlowDelete()
                    .setTableId(TableId.ALL)
                    .setCookie(U64.of(~RuleCookie.OURS & bit))
                    .setCookieMask(U64.of(bit))
                    .build());
        }
        groups.reconcile(presentGroups);
        for (MeterSpec meter : List.of(MeterPool.REPORTS, MeterPool.TRAFFIC)) {
            OFMeterModCommand command =
                    presentMeters.contains(meter.id) ? OFMeterModCommand.MODIFY : OFMeterModCommand.ADD;
            meters.fixed(meter).ifPresent(supported -> write(supported, command));
        }
        presentMeters.stream()
                .filter(id -> !meters.has(id))
                .forEach(id -> out.accept(OF.buildMeterMod()
                        .setCommand(OFMeterModCommand.DELETE)
                        .setMeterId(id)
                        .build()));
        out.accept(OF.barrierRequest());
        // Some switches send the controller whatever misses a table, unless a row drops it.
        out.accept(OF.buildFlowAdd()
                .setCookie(RuleCookie.FIXED.value())
                .setTableId(TableId.of(OpenFlowTables.COPY))
                .setPriority(0)
                .build());
        tables.fixed().forEach(this::add);
        out.accept(OF.barrierRequest());
    }

    /** Adds or replaces. OpenFlow's add does both, and unlike its modify restarts the time-out. */
    void put(SwitchEntry entry) {
        Runnable write = () -> entry.accept(tables).forEach(this::add);
        if (entry instanceof RouteEntry route) {
            groups.move(route.destinationIp(), route.ports(), write);
        } else {
            write.run();
        }
    }

    void delete(SwitchEntry entry) {
        for (OpenFlowRule row : Lists.reverse(entry.accept(tables))) {
            out.accept(OF.buildFlowDeleteStrict()
                    .setTableId(TableId.of(row.table))
                    .setPriority(row.priority)
                    .setMatch(match(row))
                    .build());
        }
        tables.release(entry);
        if (entry instanceof RouteEntry route) {
            groups.move(route.destinationIp(), List.of(), () -> {});
        }
    }

    /** A flow's rows have a hard time-out, since an idle one would never end a running flow's stay in the low queue. */
    private void add(OpenFlowRule row) {
        boolean bundled = row.role == Role.ROUTE && row.ports.size() > 1 && bundleSalt.isPresent();
        List<OFAction> actions = new ArrayList<>();
        row.dscp.ifPresent(dscp -> actions.add(OF.actions().setField(OF.oxms().ipDscp(IpDscp.of((byte) dscp)))));
        if (bundled) {
            actions.add(new BundleAction(bundleSalt.getAsLong(), row.ports));
        } else if (row.ports.size() > 1) {
            actions.add(OF.actions().group(SelectGroups.idOf(row.ports)));
        } else if (row.toController || !row.ports.isEmpty()) {
            actions.add(OF.actions()
                    .output(row.toController ? OFPort.CONTROLLER : OFPort.of(row.ports.get(0)), WHOLE_PACKET));
        }
        List<OFInstruction> steps = new ArrayList<>();
        row.meter.ifPresent(meter -> steps.add(OF.instructions().meter(meter.id)));
        if (!actions.isEmpty()) {
            steps.add(OF.instructions().applyActions(actions));
        }
        row.mark.ifPresent(bit -> steps.add(OF.instructions().writeMetadata(U64.of(bit), U64.of(bit))));
        row.nextTable.ifPresent(table -> steps.add(OF.instructions().gotoTable(TableId.of(table))));
        out.accept(OF.buildFlowAdd()
                .setCookie((bundled ? RuleCookie.BUNDLE : RuleCookie.of(row.role)).value())
                .setTableId(TableId.of(row.table))
                .setPriority(row.priority)
                .setHardTimeout(row.role == Role.PATH || row.role == Role.QUEUE ? SwitchEntry.LEASE_SECONDS : 0)
                .setMatch(match(row))
                .setInstructions(steps)
                .build());
    }

    private static Match match(OpenFlowRule row) {
        Match.Builder match = OF.buildMatch();
        row.match.forEach((field, value) -> {
            int number = value.intValue();
            switch (field) {
                case MARK -> match.setMasked(MatchField.METADATA, OFMetadata.ofRaw(value), OFMetadata.ofRaw(value));
                case IN_PORT -> match.setExact(MatchField.IN_PORT, OFPort.of(number));
                case ETH_TYPE -> match.setExact(MatchField.ETH_TYPE, EthType.of(number));
                case ETH_SOURCE -> match.setExact(MatchField.ETH_SRC, MacAddress.of(value));
                case ARP_TARGET -> match.setExact(MatchField.ARP_TPA, IPv4Address.of(number));
                case IP_PROTOCOL -> match.setExact(MatchField.IP_PROTO, IpProtocol.of((short) number));
                case IP_DSCP -> match.setExact(MatchField.IP_DSCP, IpDscp.of((byte) number));
                case IP_SOURCE -> match.setExact(MatchField.IPV4_SRC, IPv4Address.of(number));
                case IP_DESTINATION -> match.setExact(MatchField.IPV4_DST, IPv4Address.of(number));
                case UDP_SOURCE -> match.setExact(MatchField.UDP_SRC, TransportPort.of(number));
                case UDP_DESTINATION -> match.setExact(MatchField.UDP_DST, TransportPort.of(number));
            }
        });
        return match.build();
    }

    private void write(MeterSpec meter, OFMeterModCommand command) {
        OFMeterFlags unit = meter.countsPackets ? OFMeterFlags.PKTPS : OFMeterFlags.KBPS;
        out.accept(OF.buildMeterMod()
                .setCommand(command)
                .setMeterId(meter.id)
                .setFlags(bursts ? EnumSet.of(unit, OFMeterFlags.BURST) : EnumSet.of(unit))
                .setMeters(List.of(OF.meterBands().drop(meter.rate, bursts ? meter.burst() : 0)))
                .build());
        // A switch may reorder messages that no barrier separates, and would refuse a row that came first.
        out.accept(OF.barrierRequest());
    }
}
