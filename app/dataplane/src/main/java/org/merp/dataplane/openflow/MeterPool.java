package org.merp.dataplane.openflow;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.merp.core.flow.FlowKey;

/**
 * One switch's meters: two that limit what it sends to the controller, and one for each flow that starts at it. A
 * flow's meter is kept for a later flow of the same rate, which saves two writes a flow.
 */
public final class MeterPool {
    public static final MeterSpec REPORTS = new MeterSpec(1, true, 5000);
    public static final MeterSpec TRAFFIC = new MeterSpec(2, true, 1000);
    public static final long FIRST_FLOW_ID = 3;

    /** What a switch's meters can count. */
    public enum Units {
        BOTH,
        /** The limits on copies become rates in kbit/s. */
        KILOBITS,
        /** No flow gets a meter. */
        PACKETS
    }

    /** A report is 102 bytes and a name, and other copies are anything from an ARP to a full frame. */
    private static final MeterSpec REPORT_KILOBITS = new MeterSpec(REPORTS.id, false, REPORTS.rate * 128 * 8 / 1000);

    private static final MeterSpec TRAFFIC_KILOBITS = new MeterSpec(TRAFFIC.id, false, TRAFFIC.rate * 512 * 8 / 1000);

    private static final long MAX_KBPS = 0xffff_ffffL;
    private static final int SPARES = 4;

    private final long lastId;
    private final Units units;
    private final Consumer<MeterSpec> onCreate;
    private final Map<FlowKey, MeterSpec> inUse = new HashMap<>();
    private final Map<Long, Deque<MeterSpec>> spareByKbps = new HashMap<>();
    private final Set<Long> ids = new HashSet<>(List.of(REPORTS.id, TRAFFIC.id));
    private long nextId;

    /** Flows' meters get ids from {@code startId} to {@code lastId}, and then from {@link #FIRST_FLOW_ID} on. */
    public MeterPool(long startId, long lastId, Consumer<MeterSpec> onCreate) {
        this(startId, lastId, Units.BOTH, onCreate);
    }

    /** The same, for a switch whose meters may not count both packets and kilobits. */
    public MeterPool(long startId, long lastId, Units units, Consumer<MeterSpec> onCreate) {
        this.nextId = startId;
        this.lastId = units == Units.PACKETS ? Math.min(lastId, TRAFFIC.id) : lastId;
        this.units = units;
        this.onCreate = onCreate;
    }

    /** {@link #REPORTS} or {@link #TRAFFIC} as this switch must be given it, unless it has no room for the two. */
    public Optional<MeterSpec> fixed(MeterSpec meter) {
        MeterSpec kilobits = meter.id == REPORTS.id ? REPORT_KILOBITS : TRAFFIC_KILOBITS;
        return lastId >= TRAFFIC.id ? Optional.of(units == Units.KILOBITS ? kilobits : meter) : Optional.empty();
    }

    /** Notes that a flow's row in the switch uses a meter already. */
    public void adopt(FlowKey flow, long id, long rateKbps) {
        inUse.put(flow, new MeterSpec(id, false, rateKbps));
        ids.add(id);
    }

    public boolean has(long id) {
        return ids.contains(id);
    }

    /**
     * For a controller whose new meters are slow to arrive: tops up the spare ones of these rates, and returns all that
     * are spare. With {@code trim}, and no flow, the surplus goes.
     */
    public List<MeterSpec> spares(Collection<Long> ratesBps, boolean trim) {
        Set<Long> rates = ratesBps.stream().map(MeterPool::kbps).collect(Collectors.toSet());
        rates.forEach(this::spare);
        boolean idle = trim && inUse.isEmpty();
        List<MeterSpec> all = new ArrayList<>();
        spareByKbps.forEach((kbps, spare) -> {
            int wanted = rates.contains(kbps) ? SPARES : 0;
            while (idle && spare.size() > wanted) {
                ids.remove(spare.removeLast().id);
            }
            while (spare.size() < (idle ? wanted : wanted / 2) && ids.size() < lastId) {
                spare.add(create(kbps));
            }
            all.addAll(spare);
        });
        return all;
    }

    /** The flow's meter, of this rate; empty if the switch has none left. */
    Optional<MeterSpec> acquire(FlowKey flow, long rateBps) {
        long kbps = kbps(rateBps);
        if (inUse.containsKey(flow) && inUse.get(flow).rate != kbps) {
            release(flow);
        }
        return Optional.ofNullable(inUse.computeIfAbsent(
                flow,
                any -> spare(kbps).isEmpty() && ids.size() < lastId
                        ? create(kbps)
                        : spare(kbps).poll()));
    }

    void release(FlowKey flow) {
        MeterSpec meter = inUse.remove(flow);
        if (meter != null) {
            spare(meter.rate).addFirst(meter);
        }
    }

    private Deque<MeterSpec> spare(long kbps) {
        return spareByKbps.computeIfAbsent(kbps, none -> new ArrayDeque<>());
    }

    private MeterSpec create(long kbps) {
        while (!ids.add(nextId)) {
            nextId = nextId == lastId ? FIRST_FLOW_ID : nextId + 1;
        }
        MeterSpec meter = new MeterSpec(nextId, false, kbps);
        onCreate.accept(meter);
        return meter;
    }

    private static long kbps(long rateBps) {
        return Math.min(MAX_KBPS, (rateBps + 999) / 1000);
    }
}
