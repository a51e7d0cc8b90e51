package org.merp.onos.rule;

import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.openflow.MeterPool;
import org.merp.dataplane.openflow.MeterSpec;
import org.merp.dataplane.openflow.OpenFlowRule;
import org.merp.dataplane.openflow.OpenFlowTables;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.dataplane.p4.FastPathTuning;
import org.merp.onos.platform.AppDevices;
import org.merp.onos.platform.DeviceAbilities;
import org.merp.onos.platform.PacketCookies;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.TpPort;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.DefaultGroupDescription;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupKey;
import org.onosproject.net.meter.Band;
import org.onosproject.net.meter.DefaultBand;
import org.onosproject.net.meter.DefaultMeter;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterId;

/** Encodes one switch's {@link OpenFlowTables} as ONOS's rules, select groups and meters. */
final class OpenFlowTranslator implements RuleTranslator {
    private static final int BUCKETS = 64;
    private static final long IDLE_NANOS = 5_000_000_000L;

    private final ApplicationId app;
    private final DeviceId device;
    private final DeviceAbilities abilities;
    private final MeterPool meters;
    private final OpenFlowTables tables;
    private long releasedNanos = System.nanoTime() - IDLE_NANOS;
    private boolean hasHosts;

    OpenFlowTranslator(ApplicationId app, DeviceId device, DeviceAbilities abilities) {
        this.app = app;
        this.device = device;
        this.abilities = abilities;
        // ONOS gives other apps their meters from the bottom up, so the lowest quarter is left to them.
        long lastId = abilities.meters - abilities.meters / 4;
        // A switch refuses an id that it has, and an earlier leader's meters may still be there.
        long startId = MeterPool.FIRST_FLOW_ID
                + ThreadLocalRandom.current().nextLong(Math.max(1, lastId - MeterPool.FIRST_FLOW_ID));
        meters = new MeterPool(startId, lastId, abilities.meterUnits, meter -> {});
        tables = OpenFlowTables.shared(meters);
    }

    @Override
    public RuleBatch fixed(FastPathSetup setup) {
        return encode(tables.fixed());
    }

    /** A new meter has to pass through the cluster's store before a rule can use it, so spare ones are kept ready. */
    @Override
    public RuleBatch tuned(FastPathSetup setup, Map<Integer, Long> rateBpsByPort, FastPathTuning tuning) {
        RuleBatch rules = new RuleBatch();
        meters.spares(hasHosts ? rateBpsByPort.values() : List.of(), System.nanoTime() - releasedNanos > IDLE_NANOS)
                .forEach(spare -> rules.meters.add(meter(spare)));
        return rules;
    }

    @Override
    public RuleBatch of(SwitchEntry entry) {
        hasHosts |= entry instanceof HostEntry;
        List<OpenFlowRule> rows = entry.accept(tables);
        if (!abilities.hasSelectGroups) {
            rows.stream().filter(row -> row.ports.size() > 1).forEach(row -> row.ports = onePort(entry, row.ports));
        }
        return encode(rows);
    }

    @Override
    public void release(SwitchEntry entry) {
        tables.release(entry);
        releasedNanos = entry instanceof QueueEntry ? System.nanoTime() : releasedNanos;
    }

    /** Without groups the destinations are spread over the ports, and not the flows. MEMR still moves long flows. */
    private List<Integer> onePort(SwitchEntry route, List<Integer> ports) {
        int hash = Hashing.sha256()
                .newHasher()
                .putLong(AppDevices.number(device))
                .putInt(((RouteEntry) route).destinationIp())
                .hash()
                .asInt();
        return List.of(ports.get(Math.floorMod(hash, ports.size())));
    }

    private RuleBatch encode(List<OpenFlowRule> rows) {
        RuleBatch rules = new RuleBatch();
        rows.stream()
                .flatMap(row -> row.meter.stream())
                .distinct()
                .map(this::meter)
                .forEach(rules.meters::add);
        rows.stream()
                .map(row -> row.ports)
                .filter(ports -> ports.size() > 1)
                .distinct()
                .map(this::group)
                .forEach(rules.groups::add);
        for (OpenFlowRule row : rows) {
            TrafficSelector.Builder match = DefaultTrafficSelector.builder();
            row.match.forEach((field, value) -> match.add(criterion(field, value)));
            FlowRule.Builder rule = DefaultFlowRule.builder()
                    .forDevice(device)
                    .forTable(row.table)
                    .withPriority(row.priority)
                    .withSelector(match.build())
                    .withTreatment(treatment(row))
                    .withHardTimeout(row.role == OpenFlowRule.Role.QUEUE ? SwitchEntry.LEASE_SECONDS : 0)
                    // Or ONOS would also remove the rule of a flow that waits, for being idle.
                    .makePermanent();
            if (row.role == OpenFlowRule.Role.UNROUTED) {
                long type = row.match.get(OpenFlowRule.Field.ETH_TYPE);
                rules.add(rule.withCookie(PacketCookies.unrouted(app, type)).build());
            } else {
                rules.add(rule.fromApp(app).build());
            }
        }
        return rules;
    }

    private static Criterion criterion(OpenFlowRule.Field field, long value) {
        switch (field) {
            case MARK:
                return Criteria.matchMetadata(value);
            case IN_PORT:
                return Criteria.matchInPort(PortNumber.portNumber(value));
            case ETH_TYPE:
                return Criteria.matchEthType((int) value);
            case ETH_SOURCE:
                return Criteria.matchEthSrc(MacAddress.valueOf(value));
            case ARP_TARGET:
                return Criteria.matchArpTpa(Ip4Address.valueOf((int) value));
            case IP_PROTOCOL:
                return Criteria.matchIPProtocol((short) value);
            case IP_DSCP:
                return Criteria.matchIPDscp((byte) value);
            case IP_SOURCE:
                return Criteria.matchIPSrc(IpPrefix.valueOf((int) value, Integer.SIZE));
            case IP_DESTINATION:
                return Criteria.matchIPDst(IpPrefix.valueOf((int) value, Integer.SIZE));
            case UDP_SOURCE:
                return Criteria.matchUdpSrc(TpPort.tpPort((int) value));
            case UDP_DESTINATION:
                return Criteria.matchUdpDst(TpPort.tpPort((int) value));
        }
        throw new AssertionError(field);
    }

    /** ONOS cannot match metadata under a mask, so a later mark replaces an earlier one. */
    private TrafficTreatment treatment(OpenFlowRule row) {
        TrafficTreatment.Builder steps = DefaultTrafficTreatment.builder();
        row.meter.ifPresent(meter -> steps.meter(meterId(meter)));
        row.dscp.ifPresent(dscp -> steps.setIpDscp((byte) dscp));
        if (row.ports.size() > 1) {
            steps.group(new GroupId(groupId(row.ports)));
        } else if (row.toController || !row.ports.isEmpty()) {
            steps.setOutput(row.toController ? PortNumber.CONTROLLER : PortNumber.portNumber(row.ports.get(0)));
        }
        row.mark.ifPresent(bit -> steps.writeMetadata(bit, -1));
        row.nextTable.ifPresent(steps::transition);
        return steps.build();
    }

    /** A group's key and id follow from its ports, so any leader knows it, and it never changes while in use. */
    private static int groupId(List<Integer> ports) {
        return Hashing.sha256().hashUnencodedChars(ports.toString()).asInt() >>> 1;
    }

    /**
     * Every Open vSwitch gives a packet the same hash. With a bucket for each port, the flows that one switch sends to
     * the next would all leave that by one port too, and a fat-tree would use half its cores. So each switch has many
     * buckets, in an order of its own.
     */
    private GroupDescription group(List<Integer> ports) {
        List<GroupBucket> buckets = Collections.nCopies(Math.max(1, BUCKETS / ports.size()), ports).stream()
                .flatMap(List::stream)
                .map(port -> DefaultTrafficTreatment.builder()
                        .setOutput(PortNumber.portNumber(port))
                        .build())
                .map(DefaultGroupBucket::createSelectGroupBucket)
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(buckets, new Random(AppDevices.number(device)));
        GroupKey key = RuleBatch.groupKey("select/" + ports);
        return new DefaultGroupDescription(
                device, GroupDescription.Type.SELECT, new GroupBuckets(buckets), key, groupId(ports), app);
    }

    private MeterId meterId(MeterSpec meter) {
        return MeterId.meterId(abilities.meters + 1 - meter.id);
    }

    private Meter meter(MeterSpec meter) {
        Band band = DefaultBand.builder()
                .ofType(Band.Type.DROP)
                .withRate(meter.rate)
                .burstSize(meter.burst())
                .build();
        return DefaultMeter.builder()
                .fromApp(app)
                .forDevice(device)
                .withCellId(meterId(meter))
                .withUnit(meter.countsPackets ? Meter.Unit.PKTS_PER_SEC : Meter.Unit.KB_PER_SEC)
                .burst()
                .withBands(List.of(band))
                .build();
    }
}
