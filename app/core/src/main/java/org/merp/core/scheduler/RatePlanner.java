package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.merp.core.flow.Rank;
import org.merp.core.rate.RateAdjustment;

/**
 * One pass of the paper's rate control over the listed links: VDG on each, DRC along each path, then RateAdj.
 *
 * <p>The paper reserves a link for the flow with its earliest virtual deadline even when that flow is blocked
 * elsewhere, which idles links. Here a flow takes a place on its links only if it gets that place on all of them.
 */
final class RatePlanner {
    /** The share of its time to its virtual deadline by which another flow must lead a running one to displace it. */
    private static final double LEAD_TO_DISPLACE = 0.25;

    /** About what a sender keeps in flight beyond the path's bandwidth-delay product, or has heard nothing of yet. */
    private static final int SPARE_WINDOW_BYTES = 6 * 1500;

    private final FlowTables tables;
    private final SchedulerSettings settings;
    private final long nowNanos;
    private final Comparator<TrackedFlow> order;
    private final Queue<TrackedFlow> unranked;
    private final Map<LinkTable, Double> endingBytes = new HashMap<>();

    private RatePlanner(FlowTables tables, SchedulerSettings settings, long nowNanos) {
        this.tables = tables;
        this.settings = settings;
        this.nowNanos = nowNanos;
        order = settings.flowPolicy().acrossLinks();
        unranked = new PriorityQueue<>(order);
    }

    /**
     * Writes the plan into the flows that it reaches, and returns those in sending order.
     *
     * @param entered flows that have a new path since the last plan
     */
    static List<TrackedFlow> plan(
            List<TrackedFlow> entered, FlowTables tables, SchedulerSettings settings, long nowNanos) {
        List<LinkTable> listed = tables.takeListed();
        for (LinkTable table : listed) {
            if (table.isStale()) {
                table.order(settings, nowNanos);
            }
        }
        RatePlanner planner = new RatePlanner(tables, settings, nowNanos);
        entered.forEach(planner::reconsider);
        for (LinkTable table : listed) {
            int count = table.reordered ? table.flows.size() : Math.min(table.flows.size(), LinkTable.ROWS_PER_EVENT);
            table.reordered = false;
            table.flows.subList(0, count).forEach(planner::reconsider);
        }
        return planner.rankAll();
    }

    private void reconsider(TrackedFlow flow) {
        if (!flow.queued) {
            flow.queued = true;
            flow.release();
            flow.advance(nowNanos);
            flow.agreeOnDeadline();
            flow.turnNanos = flow.virtualDeadlineNanos - headStartNanos(flow);
            unranked.add(flow);
        }
    }

    /**
     * Where rules carry MERP's ranks, a near tie is not worth two writes. A flow with a deadline always has the head
     * start, so that none holds it up.
     */
    private long headStartNanos(TrackedFlow flow) {
        boolean due = settings.steadiesRanks() && (flow.isRunning() || flow.hasDeadline());
        return due ? (long) (LEAD_TO_DISPLACE * Math.max(0, flow.virtualDeadlineNanos - nowNanos)) : 0;
    }

    private List<TrackedFlow> rankAll() {
        List<TrackedFlow> ranked = new ArrayList<>(unranked.size());
        while (!unranked.isEmpty()) {
            TrackedFlow flow = unranked.remove();
            rank(flow);
            ranked.add(flow);
        }
        ranked.forEach(flow -> flow.queued = false);
        return ranked;
    }

    private void rank(TrackedFlow flow) {
        RateAdjustment rates = settings.rates();
        boolean ran = flow.isRunning();
        if (ran && flow.startedNext && isInLastWindow(flow)) {
            return;
        }
        flow.rank = fits(flow, Rank.FIRST) ? Rank.FIRST : fits(flow, Rank.SECOND) ? Rank.SECOND : Rank.REST;
        flow.startedNext = flow.rank == Rank.FIRST && isEnding(flow);
        if (flow.rank != Rank.REST && !flow.startedNext) {
            displaceLaterHolders(flow);
            flow.hold();
        }
        int rivals = 0;
        for (LinkTable table : flow.hops) {
            rivals = Math.max(rivals, table.flows.size());
            if (ran && flow.rank != Rank.FIRST) {
                // The next plan finds a flow for the links that this one has left idle.
                tables.list(table);
            }
        }
        flow.asrBps = rates.rateBps(flow.rank, rivals, flow.pathRateBps());
    }

    /**
     * Early start: flows that will all end before the next one could be told to go do not hold it back. Where the
     * switches hand a link on by themselves, that would only make the plan count several flows as running.
     */
    private boolean isEnding(TrackedFlow flow) {
        if (settings.leavesRanksToSwitches()) {
            return false;
        }
        double aheadBytes = 0;
        for (LinkTable table : flow.hops) {
            aheadBytes = Math.max(aheadBytes, endingBytes.getOrDefault(table, 0.0));
        }
        long leadNanos = flow.roundTripNanos() + settings.controlDelayNanos();
        if (!settings.rates().startsEarly(aheadBytes + flow.remainingBytes(), flow.pathRateBps(), leadNanos)) {
            return false;
        }
        // Flows that end together share the link, so the estimate, which gives each all of it, is too low.
        for (LinkTable table : flow.hops) {
            endingBytes.merge(table, (double) flow.report.remainingBytes(), Double::sum);
        }
        return true;
    }

    /**
     * Such a flow may only be waiting for packets that are lost, or in a lower queue. If each of its reports took the
     * link back, ranks would swap so often that no sender ran for long enough to time out and send them again.
     */
    private boolean isInLastWindow(TrackedFlow flow) {
        double windowBytes = flow.pathRateBps() / 8e9 * flow.roundTripNanos() + SPARE_WINDOW_BYTES;
        return settings.steadiesRanks() && !flow.isSidelined() && flow.report.remainingBytes() <= windowBytes;
    }

    /** Whether the holders of this rank that come before the flow leave it room on every link. */
    private boolean fits(TrackedFlow flow, Rank rank) {
        if (flow.isSidelined()) {
            return false;
        }
        for (LinkTable table : flow.hops) {
            long takenBps = flow.pathRateBps();
            for (TrackedFlow holder : table.holders) {
                takenBps += holder.rank == rank && order.compare(holder, flow) < 0 ? holder.pathRateBps() : 0;
            }
            if (takenBps > table.link.rateBps()) {
                return false;
            }
        }
        return true;
    }

    /** They are ranked again in their turn, which is after this flow's. */
    private void displaceLaterHolders(TrackedFlow flow) {
        for (LinkTable table : flow.hops) {
            for (int i = table.holders.size() - 1; i >= 0; i--) {
                TrackedFlow holder = table.holders.get(i);
                if (holder.rank == flow.rank && order.compare(holder, flow) > 0) {
                    holder.release();
                    holder.queued = true;
                    holder.advance(nowNanos);
                    unranked.add(holder);
                }
            }
        }
    }
}
