package org.merp.core.route;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.merp.core.rate.FlowDemand;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.rate.VirtualDeadlineGenerator;

/**
 * MEMR's two scores for a new flow on one link. The paper's Algorithm 5 (GPE) and lines 1 to 10 of its Algorithm 6
 * (GMER) are both steps of VDG with the new flow added, so they are read off one VDG run.
 */
public final class LinkScore {
    private final double expansionRatio;
    private final double tailRateBps;

    LinkScore(double expansionRatio, double tailRateBps) {
        this.expansionRatio = expansionRatio;
        this.tailRateBps = tailRateBps;
    }

    /** Scores a new flow against a link's table, which does not hold it yet. */
    public static LinkScore of(FlowDemand flow, Collection<? extends FlowDemand> table, long rateBps, long nowNanos) {
        List<FlowDemand> flows = new ArrayList<>(table);
        flows.add(flow);
        List<ScheduleSlot<FlowDemand>> slots = VirtualDeadlineGenerator.schedule(flows, rateBps, nowNanos);
        int place = slots.size() - 1;
        while (slots.get(place).flow() != flow) {
            place--;
        }
        return new LinkScore(
                slots.get(place).expansionRatio(), slots.get(slots.size() - 1).expectedRateBps());
    }

    /** GPE: the ratio that the new flow would have. */
    public double expansionRatio() {
        return expansionRatio;
    }

    /** GMER: the expected rate of the flow that would be last. */
    public double tailRateBps() {
        return tailRateBps;
    }
}
