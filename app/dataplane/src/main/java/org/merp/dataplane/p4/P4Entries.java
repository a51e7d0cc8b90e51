package org.merp.dataplane.p4;

import java.util.List;
import java.util.Optional;
import org.merp.core.flow.FlowKey;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.RateEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.entry.TrunkEntry;
import org.merp.pipeconf.ByteStrings;
import org.merp.pipeconf.Forwarding;
import org.merp.pipeconf.P4Names;
import org.merp.pipeconf.Scheduling;
import org.merp.pipeconf.Symbol;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Turns entries into rows of the P4 program's tables, and back.
 */
public final class P4Entries {
    private P4Entries() {}

    /**
     * Takes any entry but a queue's, which only a switch without the fast path has. Its row comes last, after all that
     * the row refers to. A route keeps as many of its ports as the program can spread over.
     *
     * @param switchId salts the switch's ECMP hash
     */
    public static List<Entity> entities(SwitchEntry entry, P4Pipeline pipeline, long switchId) {
        return entry.accept(new SwitchEntry.Visitor<List<Entity>>() {
            @Override
            public List<Entity> trunk(TrunkEntry trunk) {
                return only(Forwarding.trunk(trunk.port()));
            }

            @Override
            public List<Entity> host(HostEntry host) {
                return only(Forwarding.host(host.ip(), host.mac(), host.port()));
            }

            @Override
            public List<Entity> route(RouteEntry route) {
                int ports = Math.min(route.ports().size(), Forwarding.MAX_ROUTE_PORTS);
                return pipeline.route(route.destinationIp(), route.ports().subList(0, ports), switchId);
            }

            @Override
            public List<Entity> path(PathEntry path) {
                return only(Forwarding.path(path.flow(), path.port()));
            }

            @Override
            public List<Entity> rate(RateEntry rate) {
                return only(Scheduling.rates(rate.flow(), rate.asrBps(), rate.esrBps(), rate.urgency()));
            }

            @Override
            public List<Entity> queue(QueueEntry queue) {
                throw new IllegalArgumentException("a switch with the fast path has no row for " + queue);
            }
        });
    }

    /**
     * Empty for a row that {@link #entities} could not have made, such as one of {@link FastPathSetup}'s. A route that
     * names a group comes without its ports.
     */
    public static Optional<SwitchEntry> entry(TableEntry row, P4Pipeline pipeline) {
        Optional<SwitchEntry> entry = read(row);
        try {
            entry.ifPresent(any -> entities(any, pipeline, 0));
            return entry;
        } catch (IllegalArgumentException outOfRange) {
            return Optional.empty();
        }
    }

    private static List<Entity> only(TableEntry row) {
        return List.of(P4Entities.of(row));
    }

    private static Optional<SwitchEntry> read(TableEntry row) {
        int table = row.getTableId();
        if (table == P4Names.TABLE_FLOW_RATES.id()) {
            FlowKey flow = new FlowKey(
                    match(row, P4Names.FLOW_RATES_SOURCE_IP),
                    match(row, P4Names.FLOW_RATES_DESTINATION_IP),
                    match(row, P4Names.FLOW_RATES_SOURCE_PORT),
                    match(row, P4Names.FLOW_RATES_DESTINATION_PORT));
            return Optional.of(new RateEntry(
                    flow,
                    bps(row, P4Names.CAP_RATES_ASR_KBPS),
                    bps(row, P4Names.CAP_RATES_ESR_KBPS),
                    Scheduling.urgency(row)));
        }
        if (table == P4Names.TABLE_FLOW_PATHS.id()) {
            FlowKey flow = new FlowKey(
                    match(row, P4Names.FLOW_PATHS_SOURCE_IP),
                    match(row, P4Names.FLOW_PATHS_DESTINATION_IP),
                    match(row, P4Names.FLOW_PATHS_SOURCE_PORT),
                    match(row, P4Names.FLOW_PATHS_DESTINATION_PORT));
            return Optional.of(new PathEntry(
                    flow, ByteStrings.param(row, P4Names.FOLLOW_PATH_PORT).intValue()));
        }
        if (table == P4Names.TABLE_ROUTES.id()) {
            return Optional.of(new RouteEntry(match(row, P4Names.ROUTES_DESTINATION_IP), Forwarding.ports(row)));
        }
        if (table == P4Names.TABLE_HOSTS.id()) {
            long mac = ByteStrings.match(row, P4Names.HOSTS_MAC).longValue();
            return Optional.of(new HostEntry(match(row, P4Names.HOSTS_IP), mac, match(row, P4Names.HOSTS_PORT)));
        }
        if (table == P4Names.TABLE_TRUNKS.id()) {
            return Optional.of(new TrunkEntry(match(row, P4Names.TRUNKS_PORT)));
        }
        return Optional.empty();
    }

    private static int match(TableEntry row, Symbol field) {
        return ByteStrings.match(row, field).intValue();
    }

    private static long bps(TableEntry row, Symbol kbps) {
        return ByteStrings.param(row, kbps).longValue() * 1000;
    }
}
