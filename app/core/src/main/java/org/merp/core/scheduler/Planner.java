package org.merp.core.scheduler;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.core.flow.Rank;
import org.merp.core.network.Link;
import org.merp.core.rate.DistributedRateController;
import org.merp.core.rate.RateAdjustment;
import org.merp.core.rate.Slot;
import org.merp.core.rate.VirtualDeadlineGenerator;

/**
 * One pass of the paper's rate control over all links: VDG on each, DRC along each path, then RateAdj.
 *
 * <p>The paper reserves a link for the flow with its earliest virtual deadline even when that flow is blocked
 * elsewhere, which idles links. Here a flow takes a place on its links only if it gets that place on all of them.
 */
final class Planner {
    private static final int PACKET_BYTES = 1500;
    private static final Comparator<TrackedFlow> BY_DEADLINE =
            Comparator.comparingLong(flow -> flow.virtualDeadlineNanos);

    private final FlowTables tables;
    private final SchedulerSettings settings;
    private final Map<Link, long[]> takenBps = new HashMap<>();

    private Planner(FlowTables tables, SchedulerSettings settings) {
        this.tables = tables;
        this.settings = settings;
    }

    /** Writes the plan into the flows, which must be those in the tables, and sorts them into sending order. */
    static void plan(List<TrackedFlow> flows, FlowTables tables, SchedulerSettings settings, long nowNanos) {
        Planner planner = new Planner(tables, settings);
        planner.setDeadlines(flows, nowNanos);
        flows.sort(BY_DEADLINE);
        flows.forEach(planner::place);
    }

    private void setDeadlines(List<TrackedFlow> flows, long nowNanos) {
        flows.forEach(flow -> flow.esrBps = (double) flow.path.rateBps());
        for (Link link : tables.busyLinks()) {
            for (Slot<TrackedFlow> slot :
                    VirtualDeadlineGenerator.schedule(tables.on(link), link.rateBps(), nowNanos)) {
                TrackedFlow flow = slot.flow();
                flow.esrBps = DistributedRateController.expectedRateBps(flow.esrBps, slot.expectedRateBps());
            }
        }
        for (TrackedFlow flow : flows) {
            flow.virtualDeadlineNanos = DistributedRateController.virtualDeadlineNanos(flow, flow.esrBps);
        }
    }

    private void place(TrackedFlow flow) {
        RateAdjustment rates = settings.rates();
        long rateBps = flow.path.rateBps();
        flow.rank = fits(flow, Rank.FIRST) ? Rank.FIRST : fits(flow, Rank.SECOND) ? Rank.SECOND : Rank.REST;
        // Early start: a flow that will end before the next one could be told to go does not hold it back.
        long leadNanos = flow.path.roundTripNanos(PACKET_BYTES, 0) + settings.controlDelayNanos();
        boolean ending = flow.rank == Rank.FIRST && rates.startsEarly(flow.remainingBytes(), rateBps, leadNanos);
        int rivals = 0;
        for (Link link : flow.path.links()) {
            rivals = Math.max(rivals, tables.on(link).size());
            if (!ending && flow.rank != Rank.REST) {
                taken(link)[flow.rank.code()] += rateBps;
            }
        }
        flow.asrBps = rates.rateBps(flow.rank, rivals, rateBps);
    }

    private boolean fits(TrackedFlow flow, Rank rank) {
        long rateBps = flow.path.rateBps();
        return flow.path.links().stream().allMatch(link -> taken(link)[rank.code()] + rateBps <= link.rateBps());
    }

    /** How much of a link its first-flows and its second-flows have taken. A fast link has room for several. */
    private long[] taken(Link link) {
        return takenBps.computeIfAbsent(link, free -> new long[2]);
    }
}
