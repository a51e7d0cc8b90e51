package org.merp.controller.openflow;

import static org.merp.controller.openflow.Codec.OF;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import org.merp.core.flow.FlowKey;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFMeterFlags;
import org.projectfloodlight.openflow.protocol.OFMeterModCommand;

/**
 * One switch's meters: two that limit what it sends to the controller, and one for each flow that starts at it. A
 * flow's meter is kept for a later flow of the same rate, which saves two writes a flow.
 */
final class Meters {
    static final long REPORTS = 1;
    static final long TRAFFIC = 2;

    private static final long REPORTS_PER_SECOND = 5000;
    private static final long TRAFFIC_PER_SECOND = 1000;
    private static final long MAX_KBPS = 0xffff_ffffL;

    /** A burst is this fraction of a second's worth. */
    private static final int BURSTS_PER_SECOND = 4;

    private static final long MIN_BURST = 1000;

    private record Meter(long id, long rateKbps) {}

    private final long capacity;
    private final Consumer<OFMessage> out;
    private final Map<FlowKey, Meter> inUse = new HashMap<>();
    private final Map<Long, Deque<Meter>> spareByRate = new HashMap<>();
    private final Set<Long> ids = new HashSet<>(List.of(REPORTS, TRAFFIC));
    private long nextId = TRAFFIC + 1;

    /** @param capacity how many meters the switch has */
    Meters(long capacity, Consumer<OFMessage> out) {
        this.capacity = capacity;
        this.out = out;
    }

    boolean exist() {
        return capacity >= TRAFFIC;
    }

    /** Notes that a flow's entry in the switch uses a meter. */
    void adopt(FlowKey flow, long id, long rateKbps) {
        inUse.put(flow, new Meter(id, rateKbps));
        ids.add(id);
    }

    /** Sets the fixed meters, and deletes those that are present and were not adopted. */
    void reconcile(Set<Long> present) {
        if (exist()) {
            set(REPORTS, present.contains(REPORTS), OFMeterFlags.PKTPS, REPORTS_PER_SECOND);
            set(TRAFFIC, present.contains(TRAFFIC), OFMeterFlags.PKTPS, TRAFFIC_PER_SECOND);
        }
        for (long id : present) {
            if (!ids.contains(id)) {
                out.accept(OF.buildMeterMod()
                        .setCommand(OFMeterModCommand.DELETE)
                        .setMeterId(id)
                        .build());
            }
        }
    }

    /** The flow's meter, set to this rate; empty if the switch has none left. */
    OptionalLong acquire(FlowKey flow, long rateBps) {
        long rateKbps = Math.min(MAX_KBPS, (rateBps + 999) / 1000);
        Meter meter =
                inUse.containsKey(flow) ? inUse.get(flow) : spare(rateKbps).poll();
        if (meter == null) {
            while (ids.contains(nextId)) {
                nextId++;
            }
            if (nextId > capacity) {
                return OptionalLong.empty();
            }
            ids.add(nextId);
            meter = set(nextId, false, OFMeterFlags.KBPS, rateKbps);
        } else if (meter.rateKbps != rateKbps) {
            meter = set(meter.id, true, OFMeterFlags.KBPS, rateKbps);
        }
        inUse.put(flow, meter);
        return OptionalLong.of(meter.id);
    }

    void release(FlowKey flow) {
        Meter meter = inUse.remove(flow);
        if (meter != null) {
            spare(meter.rateKbps).add(meter);
        }
    }

    private Deque<Meter> spare(long rateKbps) {
        return spareByRate.computeIfAbsent(rateKbps, none -> new ArrayDeque<>());
    }

    private Meter set(long id, boolean present, OFMeterFlags unit, long rate) {
        out.accept(OF.buildMeterMod()
                .setCommand(present ? OFMeterModCommand.MODIFY : OFMeterModCommand.ADD)
                .setMeterId(id)
                .setFlags(EnumSet.of(unit, OFMeterFlags.BURST))
                .setMeters(List.of(OF.meterBands().drop(rate, Math.max(MIN_BURST, rate / BURSTS_PER_SECOND))))
                .build());
        // A switch may reorder messages that no barrier separates, and would refuse an entry that came first.
        out.accept(OF.barrierRequest());
        return new Meter(id, rate);
    }
}
