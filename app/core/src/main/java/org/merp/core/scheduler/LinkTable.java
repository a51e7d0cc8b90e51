package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.merp.core.flow.Rank;
import org.merp.core.network.Link;
import org.merp.core.rate.DistributedRateController;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.rate.VirtualDeadlineGenerator;
import org.merp.core.route.LinkSketch;

/**
 * The paper's flow table T for one link. A long table is not put in order again for every flow that comes or goes, but
 * once a share of it has changed, so an event costs about the same however long the table is. Meanwhile a new flow
 * takes the place that the table's sketch gives it.
 */
final class LinkTable {
    /** The flows at its head, which are ranked again when the link may have fallen free. */
    static final int HEAD_ROWS = 8;
    /** How far down a new order a waiting flow is looked for that could now run. */
    static final int SEARCHED_ROWS = 32;

    // A table is stale after one change for every so many of its first rows, and of those beyond.
    private static final int ROWS_PER_CHANGE = 4;
    private static final int FIRST_ROWS = 16;
    private static final int LATER_ROWS_PER_CHANGE = 2;

    final Link link;

    /** In sending order. */
    final List<TrackedFlow> flows = new ArrayList<>();

    /** Its first-flows and second-flows. */
    final List<TrackedFlow> holders = new ArrayList<>();

    final LinkSketch sketch = new LinkSketch();

    /** Its rate over its target ratio. */
    double targetBps;
    /** Whether the next plan will visit it. */
    boolean listed;

    // What has happened since a plan last did.
    boolean reordered;
    boolean retargeted;
    /** Whether VDG alone gave its latest order. */
    boolean plain;

    /** Whether it has been put in order with other flows since the other shards were sent its sketch. */
    boolean unshared;

    /** What the flows that have left it early to the next have still to send, during one plan. */
    double endingBytes;

    private final LinkTargetRatio target = new LinkTargetRatio();
    /** The virtual deadline that this link gave each of {@link #flows}. */
    private long[] dueNanos = new long[HEAD_ROWS];

    private int changes;
    private boolean hasOtherFlows;

    // Of the holders that each fill the link by themselves, so that most flows are refused at a glance.
    private long firstTurnNanos = Long.MAX_VALUE;
    private boolean hasSecond;

    LinkTable(Link link) {
        this.link = link;
        targetBps = link.rateBps() / target.ratio();
    }

    /** @param estimates whether the table may stay out of order for a while */
    void add(TrackedFlow flow, boolean estimates, long nowNanos) {
        int place = flows.size();
        long due = Long.MAX_VALUE;
        if (place == dueNanos.length) {
            dueNanos = Arrays.copyOf(dueNanos, place + place / 2);
        }
        changes++;
        hasOtherFlows = true;
        if (estimates) {
            double esrBps = link.rateBps()
                    / sketch.score(flow, link.rateBps(), nowNanos).expansionRatio();
            flow.setExpectedRate(this, esrBps);
            due = DistributedRateController.virtualDeadlineNanos(flow, esrBps);
            sketch.change(flow, due, flow.remainingBytes());
            for (; place > 0 && dueNanos[place - 1] > due; place--) {
                dueNanos[place] = dueNanos[place - 1];
            }
        }
        dueNanos[place] = due;
        flows.add(place, flow);
    }

    void remove(TrackedFlow flow) {
        int place = flows.indexOf(flow);
        sketch.change(flow, dueNanos[place], -flow.remainingBytes());
        flows.remove(place);
        System.arraycopy(dueNanos, place + 1, dueNanos, place, flows.size() - place);
        changes++;
        hasOtherFlows = true;
    }

    void hold(TrackedFlow flow) {
        holders.add(flow);
        if (flow.pathRateBps() >= link.rateBps()) {
            firstTurnNanos = flow.rank == Rank.FIRST ? flow.turnNanos : firstTurnNanos;
            hasSecond |= flow.rank == Rank.SECOND;
        }
    }

    void release(TrackedFlow flow) {
        holders.remove(flow);
        firstTurnNanos = flow.rank == Rank.FIRST ? Long.MAX_VALUE : firstTurnNanos;
        hasSecond &= flow.rank != Rank.SECOND;
    }

    boolean hasFirstBefore(long turnNanos) {
        return firstTurnNanos < turnNanos;
    }

    boolean hasSecond() {
        return hasSecond;
    }

    void markStale() {
        changes = Math.max(changes, flows.size() + 1);
    }

    boolean isStale() {
        int first = Math.min(FIRST_ROWS, flows.size());
        return changes > 0
                && changes * ROWS_PER_CHANGE * LATER_ROWS_PER_CHANGE
                        >= first * LATER_ROWS_PER_CHANGE + (flows.size() - first) * ROWS_PER_CHANGE;
    }

    void order(SchedulerSettings settings, long nowNanos) {
        plain = true;
        for (int place = 0; place < flows.size(); place++) {
            TrackedFlow flow = flows.get(place);
            flow.advance(nowNanos);
            plain &= flow.goesByVdg(settings);
        }
        List<ScheduleSlot<TrackedFlow>> slots = plain
                ? VirtualDeadlineGenerator.schedule(flows, link.rateBps(), nowNanos)
                : settings.flowPolicy().schedule(flows, link.rateBps(), settings, nowNanos);
        for (int place = 0; place < slots.size(); place++) {
            ScheduleSlot<TrackedFlow> slot = slots.get(place);
            flows.set(place, slot.flow());
            dueNanos[place] = slot.virtualDeadlineNanos();
            slot.flow().setExpectedRate(this, slot.expectedRateBps());
        }
        double before = target.ratio();
        target.follow(slots, nowNanos);
        retargeted |= target.ratio() != before;
        targetBps = link.rateBps() / target.ratio();
        sketch.describe(slots);
        changes = 0;
        unshared |= hasOtherFlows;
        hasOtherFlows = false;
        reordered = true;
    }
}
