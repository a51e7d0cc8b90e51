package org.merp.core.scheduler;

import java.util.List;
import org.merp.core.rate.ScheduleSlot;

/**
 * The one expansion ratio that a link asks of all its flows. VDG finds the least worst ratio that any order can reach,
 * and with deadlines at that ratio, earliest deadline first is such an order. So the link need only tell each sender
 * its rate over the ratio, and the switches keep the order from then on with no further write.
 */
final class LinkTargetRatio {
    /** A rate above half the link's could not be told from no cap at all. */
    static final double LEAST_RATIO = 2;

    /** VDG cannot see the flows that are yet to come, so a flow that waited until its own time would end late. */
    private static final double HASTE = 0.8;

    /** A worst ratio that a flow has had is not undone by hurrying others. It fades in so many of that flow's lives. */
    private static final int MEMORY_LIVES = 16;

    // Each change of the ratio rewrites all the link's rules, so it moves in steps, and falls only by a large one.
    private static final int STEPS_PER_DOUBLING = 4;
    private static final double LEAST_FALL = 1.5;

    private double worstRatio;
    private long worstNanos;
    private double fadeNanos = 1;
    private double ratio = LEAST_RATIO;

    double ratio() {
        return ratio;
    }

    /** Takes the link's latest schedule. */
    void follow(List<ScheduleSlot<TrackedFlow>> slots, long nowNanos) {
        double worst = worstRatio * Math.exp(-(nowNanos - worstNanos) / fadeNanos);
        for (ScheduleSlot<TrackedFlow> slot : slots) {
            TrackedFlow flow = slot.flow();
            if (!flow.hasDeadline() && !flow.isSidelined() && slot.expansionRatio() > worst) {
                worst = slot.expansionRatio();
                worstRatio = worst;
                worstNanos = nowNanos;
                fadeNanos = MEMORY_LIVES * Math.max(1.0, (double) (slot.virtualDeadlineNanos() - flow.arrivalNanos()));
            }
        }
        double wanted = Math.max(LEAST_RATIO, HASTE * worst);
        if (wanted > ratio || wanted * LEAST_FALL < ratio) {
            ratio = Math.pow(2, Math.ceil(STEPS_PER_DOUBLING * Math.log(wanted) / Math.log(2)) / STEPS_PER_DOUBLING);
        }
    }
}
