package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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

    /** The share of the time to its turn by which that must move before other shards are told. */
    private static final double TURN_STEP = 0.2;

    /** About what a sender keeps in flight beyond the path's bandwidth-delay product, or has heard nothing of yet. */
    private static final int SPARE_WINDOW_BYTES = 6 * 1500;

    private final FlowTables tables;
    private final SchedulerSettings settings;
    private final long nowNanos;
    private final Comparator<TrackedFlow> order;
    private final Queue<TrackedFlow> unranked;
    private final List<TrackedFlow> planned = new ArrayList<>();
    private final List<TrackedFlow> waiting = new ArrayList<>();
    private final List<LinkTable> ending = new ArrayList<>();

    private RatePlanner(FlowTables tables, SchedulerSettings settings, long nowNanos) {
        this.tables = tables;
        this.settings = settings;
        this.nowNanos = nowNanos;
        order = settings.flowPolicy().acrossLinks();
        unranked = new PriorityQueue<>(order);
    }

    /**
     * Writes the plan into the flows that it reaches, and returns those whose rules may have changed.
     *
     * @param entered flows that have a new path since the last plan, or news from another shard
     * @param thorough whether to rank every flow that it reaches. If not, most are only checked for a better rank once
     *     the others have their places, and are left alone if there is no room. They then displace no second-flow
     */
    static List<TrackedFlow> plan(
            List<TrackedFlow> entered, FlowTables tables, SchedulerSettings settings, boolean thorough, long nowNanos) {
        List<LinkTable> listed = tables.takeListed();
        for (LinkTable table : listed) {
            if (table.isStale()) {
                table.order(settings, nowNanos);
            }
        }
        RatePlanner planner = new RatePlanner(tables, settings, nowNanos);
        entered.forEach(planner::reconsider);
        listed.forEach(table -> planner.visit(table, thorough));
        planner.rankAll();
        planner.waiting.forEach(planner::reconsiderIfItFits);
        planner.rankAll();
        planner.ending.forEach(table -> table.endingBytes = 0);
        return planner.planned;
    }

    private void visit(LinkTable table, boolean thorough) {
        int rows = table.flows.size();
        if (!table.reordered) {
            rows = Math.min(rows, LinkTable.HEAD_ROWS);
        } else if (table.plain && !thorough) {
            rows = Math.min(rows, LinkTable.SEARCHED_ROWS);
            List.copyOf(table.holders).forEach(this::reconsider);
        }
        for (int place = 0; place < rows; place++) {
            TrackedFlow flow = table.flows.get(place);
            boolean settled = (flow.ruled || flow.guest) && flow.goesByVdg(settings);
            if (thorough || !settled || (table.reordered && flow.rank != Rank.REST)) {
                reconsider(flow);
            } else if (possibleGain(flow) != 0) {
                waiting.add(flow);
            }
        }
        if (table.retargeted && settings.fastPath() && !thorough) {
            planned.addAll(table.flows);
        }
        table.reordered = false;
        table.retargeted = false;
    }

    /** The better ranks that it may have room for, at a glance. */
    private int possibleGain(TrackedFlow flow) {
        if (flow.queued || flow.rank == Rank.FIRST) {
            return 0;
        }
        // Another shard that has no room now must know of the room here before it has.
        int gain = flow.roomElsewhere | (settings.leavesRanksToSwitches() ? 0 : ~flow.room);
        gain &= flow.rank == Rank.REST ? ShardTie.BOTH : ShardTie.FIRST;
        if ((gain & ShardTie.SECOND) != 0 && flow.isKeptFromSecond()) {
            gain &= ~ShardTie.SECOND;
        }
        if ((gain & ShardTie.FIRST) != 0) {
            if (flow.guest && !flow.knowsTurn && !settings.leavesRanksToSwitches()) {
                flow.turnNanos = flow.ties[0].heard.turnNanos;
                flow.knowsTurn = true;
            } else if (!flow.knowsTurn) {
                takeTurn(flow);
            }
            gain &= flow.isKeptFromFirst() ? ~ShardTie.FIRST : gain;
        }
        return gain;
    }

    private void reconsiderIfItFits(TrackedFlow flow) {
        int gain = possibleGain(flow);
        if (gain != 0 && (gain & room(flow)) != 0) {
            reconsider(flow);
        }
    }

    /**
     * Shards that rank one flow must order it alike, or each could wait for the other. So its home sets its turn, and
     * moves that only by steps which are worth a message.
     */
    private void takeTurn(TrackedFlow flow) {
        flow.agreeOnDeadline();
        long turnNanos = flow.virtualDeadlineNanos - headStartNanos(flow);
        if (flow.ties.length > 0 && !settings.leavesRanksToSwitches()) {
            ShardTie.Word agreed = flow.guest ? flow.ties[0].heard : flow.ties[0].told;
            if (agreed != null
                    && (flow.guest || Math.abs(turnNanos - agreed.turnNanos) < TURN_STEP * (turnNanos - nowNanos))) {
                turnNanos = agreed.turnNanos;
            }
        }
        flow.turnNanos = turnNanos;
        flow.knowsTurn = !flow.isRunning();
    }

    private int room(TrackedFlow flow) {
        return (fits(flow, Rank.FIRST) ? ShardTie.FIRST : 0) | (fits(flow, Rank.SECOND) ? ShardTie.SECOND : 0);
    }

    private void reconsider(TrackedFlow flow) {
        if (!flow.queued) {
            flow.queued = true;
            flow.release();
            flow.advance(nowNanos);
            takeTurn(flow);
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

    private void rankAll() {
        while (!unranked.isEmpty()) {
            TrackedFlow flow = unranked.remove();
            rank(flow);
            flow.queued = false;
            planned.add(flow);
        }
    }

    private void rank(TrackedFlow flow) {
        RateAdjustment rates = settings.rates();
        boolean ran = flow.isRunning();
        if (ran && flow.startedNext && isInLastWindow(flow)) {
            return;
        }
        flow.room = room(flow);
        int room = flow.room & flow.roomElsewhere;
        flow.rank = (room & ShardTie.FIRST) != 0 ? Rank.FIRST : room != 0 ? Rank.SECOND : Rank.REST;
        flow.startedNext = flow.rank == Rank.FIRST && isEnding(flow);
        if (flow.rank != Rank.REST && !flow.startedNext) {
            displaceLaterHolders(flow);
            flow.hold();
        }
        if (ran && flow.rank != Rank.FIRST) {
            // The next plan finds a flow for the links that this one has left idle.
            for (LinkTable table : flow.hops) {
                tables.list(table);
            }
        }
        flow.asrBps = rates.rateBps(flow.rank, flow.rank == Rank.SECOND ? flow.rivals() : 1, flow.pathRateBps());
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
            aheadBytes = Math.max(aheadBytes, table.endingBytes);
        }
        long leadNanos = flow.roundTripNanos() + settings.controlDelayNanos();
        if (!settings.rates().startsEarly(aheadBytes + flow.remainingBytes(), flow.pathRateBps(), leadNanos)) {
            return false;
        }
        // Flows that end together share the link, so the estimate, which gives each all of it, is too low.
        for (LinkTable table : flow.hops) {
            table.endingBytes += (double) flow.reportedBytes;
            ending.add(table);
        }
        return true;
    }

    /**
     * Such a flow may only be waiting for packets that are lost, or in a lower queue. If each of its reports took the
     * link back, ranks would swap so often that no sender ran for long enough to time out and send them again.
     */
    private boolean isInLastWindow(TrackedFlow flow) {
        double windowBytes = flow.pathRateBps() / 8e9 * flow.roundTripNanos() + SPARE_WINDOW_BYTES;
        return settings.steadiesRanks() && !flow.isSidelined() && flow.reportedBytes <= windowBytes;
    }

    /** Whether the holders of this rank that come before the flow leave it room on every link. */
    private boolean fits(TrackedFlow flow, Rank rank) {
        if (flow.isSidelined()) {
            return false;
        }
        for (LinkTable table : flow.hops) {
            long takenBps = flow.pathRateBps();
            for (int i = 0; i < table.holders.size(); i++) {
                TrackedFlow holder = table.holders.get(i);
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
