package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.List;
import org.merp.core.network.Link;
import org.merp.core.rate.FlowDemand;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.route.LinkScore;

/**
 * The paper's flow table T for one link. A long table is not put in order again for every flow that comes or goes, but
 * once a fixed share of it has changed, so an event costs about the same however long the table is.
 */
final class LinkTable {
    /** The rows that one event pays for: to be ordered, to be ranked again, and to be read by MEMR. */
    static final int ROWS_PER_EVENT = 8;

    final Link link;
    final LinkTargetRatio target = new LinkTargetRatio();

    /** In sending order as of the last {@link #order}, then those that have entered since. */
    final List<TrackedFlow> flows = new ArrayList<>();

    /** The first-flows and second-flows. A fast link has room for several of each. */
    final List<TrackedFlow> holders = new ArrayList<>();

    /** Whether {@link FlowTables} has this table on its list for the next plan. */
    boolean listed;

    /** Whether all its flows have new virtual deadlines that no plan has acted on. */
    boolean reordered;

    private final List<FlowDemand> sketch = new ArrayList<>();
    private int changes;

    LinkTable(Link link) {
        this.link = link;
    }

    void add(TrackedFlow flow, long nowNanos) {
        flows.add(flow);
        changes++;
        if (!isStale()) {
            flow.setExpectedRate(this, link.rateBps() / estimatedRatio(flow, nowNanos));
            sketch.add(flow);
        }
    }

    void remove(TrackedFlow flow) {
        flows.remove(flow);
        changes++;
    }

    /** For a change that the order must take in at once. */
    void markStale() {
        changes = Math.max(changes, flows.size() + 1);
    }

    boolean isStale() {
        return changes > 0 && changes * ROWS_PER_EVENT >= flows.size();
    }

    /** Orders the flows by the policy, and gives each its expected rate on this link. */
    void order(SchedulerSettings settings, long nowNanos) {
        flows.forEach(flow -> flow.advance(nowNanos));
        List<ScheduleSlot<TrackedFlow>> slots =
                settings.flowPolicy().schedule(flows, link.rateBps(), settings, nowNanos);
        for (int place = 0; place < slots.size(); place++) {
            ScheduleSlot<TrackedFlow> slot = slots.get(place);
            flows.set(place, slot.flow());
            slot.flow().setExpectedRate(this, slot.expectedRateBps());
        }
        target.follow(slots, nowNanos);
        sketch.clear();
        int runLength = Math.max(1, (flows.size() + ROWS_PER_EVENT - 1) / ROWS_PER_EVENT);
        for (int from = 0; from < flows.size(); from += runLength) {
            sketch.add(new Run(flows.subList(from, Math.min(flows.size(), from + runLength))));
        }
        changes = 0;
        reordered = true;
    }

    /** The table in a few rows, for MEMR. It holds until the table is stale. */
    List<FlowDemand> sketch() {
        return sketch;
    }

    private double estimatedRatio(TrackedFlow flow, long nowNanos) {
        return LinkScore.of(flow, sketch, link.rateBps(), nowNanos).expansionRatio();
    }

    /** Flows that follow one another, as one row: all their bytes, and the ratio of the last. */
    private static final class Run implements FlowDemand {
        private final double sizeBytes;
        private final double remainingBytes;
        private final long arrivalNanos;

        Run(List<TrackedFlow> flows) {
            TrackedFlow last = flows.get(flows.size() - 1);
            sizeBytes = last.sizeBytes();
            arrivalNanos = last.arrivalNanos();
            double bytes = 0;
            for (TrackedFlow flow : flows) {
                bytes += flow.remainingBytes();
            }
            remainingBytes = bytes;
        }

        @Override
        public double sizeBytes() {
            return sizeBytes;
        }

        @Override
        public double remainingBytes() {
            return remainingBytes;
        }

        @Override
        public long arrivalNanos() {
            return arrivalNanos;
        }
    }
}
