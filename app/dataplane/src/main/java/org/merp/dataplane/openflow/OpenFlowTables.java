package org.merp.dataplane.openflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.RateEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.entry.TrunkEntry;
import org.merp.dataplane.openflow.OpenFlowRule.Field;
import org.merp.dataplane.openflow.OpenFlowRule.Role;

/**
 * The four flow tables of one OpenFlow switch, and the rows that each entry becomes in them. A packet is sent on in the
 * forwarding table and only then reaches the copy table, so the meters there can drop nothing but the controller's
 * copy.
 */
public final class OpenFlowTables implements SwitchEntry.Visitor<List<OpenFlowRule>> {
    public static final int COPY = 3;
    private static final int SOURCE = 0;
    private static final int QUEUE = 1;
    private static final int FORWARD = 2;

    // Marks. The copy table's priorities make it the same whether a later one joins an earlier one or replaces it.
    private static final int FROM_HOST = 1;
    private static final int FROM_STRANGER = 2;
    private static final int UNROUTED = 4;

    private static final int IPV4 = 0x0800;
    private static final int ARP = 0x0806;
    private static final int LLDP = 0x88cc;
    private static final int BDDP = 0x8942;
    private static final int UDP = 17;

    /** Over ONOS's reactive forwarding, and under the rules that users ask for, such as intents and access lists. */
    public static final int SHARED_IPV4_PRIORITY = 50;

    /** Over ONOS's requests for packets, so that hosts find each other while it is down. */
    public static final int SHARED_ARP_PRIORITY = 40_050;

    private final MeterPool meters;

    private final boolean shared;

    /** For a switch that has no other rules. */
    public OpenFlowTables(MeterPool meters) {
        this(meters, false);
    }

    private OpenFlowTables(MeterPool meters, boolean shared) {
        this.meters = meters;
        this.shared = shared;
    }

    /** For a switch whose first table has other apps' rules too. They keep all that is not IPv4, ARP or a probe. */
    public static OpenFlowTables shared(MeterPool meters) {
        return new OpenFlowTables(meters, true);
    }

    /** What the switch holds whatever the network and the flows, last table first. */
    public List<OpenFlowRule> fixed() {
        Optional<MeterSpec> traffic = meters.fixed(MeterPool.TRAFFIC);
        List<OpenFlowRule> rows = new ArrayList<>();
        for (int type : List.of(IPV4, ARP)) {
            rows.add(marked(Role.UNROUTED, 3, UNROUTED, type).copying(traffic));
            rows.add(marked(Role.COPY, 2, FROM_STRANGER, type).copying(traffic));
        }
        rows.add(marked(Role.COPY, 1, FROM_HOST, IPV4)
                .where(Field.IP_PROTOCOL, UDP)
                .where(Field.IP_DSCP, Priority.REPORT_DSCP)
                .copying(meters.fixed(MeterPool.REPORTS)));
        rows.add(new OpenFlowRule(Role.FIXED, FORWARD, 0).marking(UNROUTED).thenTable(COPY));
        rows.add(new OpenFlowRule(Role.FIXED, QUEUE, 0).thenTable(FORWARD));
        for (int type : List.of(LLDP, BDDP)) {
            rows.add(source(Role.FIXED, 3, type).copying(Optional.empty()));
        }
        sources(Role.FIXED, 0)
                .forEach(row -> rows.add(row.marking(FROM_STRANGER).thenTable(FORWARD)));
        return rows;
    }

    /** Takes back the meter that an entry's rows were given, if any. */
    @SuppressWarnings("PatternMatchingInstanceof") // Not in Java 11.
    public void release(SwitchEntry entry) {
        if (entry instanceof QueueEntry) {
            meters.release(((QueueEntry) entry).flow());
        }
    }

    @Override
    public List<OpenFlowRule> trunk(TrunkEntry trunk) {
        List<OpenFlowRule> rows = sources(Role.TRUNK, 1);
        rows.forEach(row -> row.where(Field.IN_PORT, trunk.port()).thenTable(FORWARD));
        return rows;
    }

    @Override
    public List<OpenFlowRule> host(HostEntry host) {
        return List.of(source(Role.HOST, 2, IPV4)
                .where(Field.IN_PORT, host.port())
                .where(Field.ETH_SOURCE, host.mac())
                .where(Field.IP_SOURCE, host.ip())
                .marking(FROM_HOST)
                .thenTable(QUEUE));
    }

    /** The ARP row is written first and deleted last, so it always reveals an IPv4 row that cannot be read. */
    @Override
    public List<OpenFlowRule> route(RouteEntry route) {
        int ip = route.destinationIp();
        return List.of(
                forward(Role.ARP_ROUTE, 1, route.ports())
                        .where(Field.ETH_TYPE, ARP)
                        .where(Field.ARP_TARGET, ip),
                forward(Role.ROUTE, 1, route.ports())
                        .where(Field.ETH_TYPE, IPV4)
                        .where(Field.IP_DESTINATION, ip));
    }

    @Override
    public List<OpenFlowRule> path(PathEntry path) {
        return List.of(matching(path.flow(), forward(Role.PATH, 2, List.of(path.port()))));
    }

    /** None: it is meant for a switch with the fast path. */
    @Override
    public List<OpenFlowRule> rate(RateEntry rate) {
        return List.of();
    }

    @Override
    public List<OpenFlowRule> queue(QueueEntry queue) {
        OpenFlowRule row = matching(queue.flow(), new OpenFlowRule(Role.QUEUE, QUEUE, 1));
        row.meter = meters.acquire(queue.flow(), queue.meterBps());
        row.dscp = OptionalInt.of(queue.queue().dscp());
        return List.of(row.where(Field.IP_DSCP, Priority.MIDDLE.dscp()).thenTable(FORWARD));
    }

    /** The first table's rows for all traffic. */
    private List<OpenFlowRule> sources(Role role, int priority) {
        return shared
                ? List.of(source(role, priority, IPV4), source(role, priority, ARP))
                : List.of(new OpenFlowRule(role, SOURCE, priority));
    }

    private OpenFlowRule source(Role role, int priority, int etherType) {
        int base = !shared ? 0 : etherType == ARP ? SHARED_ARP_PRIORITY : SHARED_IPV4_PRIORITY;
        return new OpenFlowRule(role, SOURCE, base + priority).where(Field.ETH_TYPE, etherType);
    }

    private static OpenFlowRule marked(Role role, int priority, int mark, int etherType) {
        return new OpenFlowRule(role, COPY, priority).where(Field.MARK, mark).where(Field.ETH_TYPE, etherType);
    }

    private static OpenFlowRule forward(Role role, int priority, List<Integer> ports) {
        OpenFlowRule row = new OpenFlowRule(role, FORWARD, priority);
        row.ports = ports;
        return row.thenTable(COPY);
    }

    private static OpenFlowRule matching(FlowKey flow, OpenFlowRule row) {
        return row.where(Field.ETH_TYPE, IPV4)
                .where(Field.IP_PROTOCOL, UDP)
                .where(Field.IP_SOURCE, flow.sourceIp())
                .where(Field.IP_DESTINATION, flow.destinationIp())
                .where(Field.UDP_SOURCE, flow.sourcePort())
                .where(Field.UDP_DESTINATION, flow.destinationPort());
    }
}
