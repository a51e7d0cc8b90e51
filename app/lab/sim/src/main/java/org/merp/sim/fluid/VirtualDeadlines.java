package org.merp.sim.fluid;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.merp.core.rate.DistributedRateController;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.rate.VirtualDeadlineGenerator;

/** VDG on every link and DRC along every path, with no delay and no stale state. */
final class VirtualDeadlines {
    private VirtualDeadlines() {}

    /** Earliest virtual deadline first. */
    static Comparator<FluidFlow> order(List<FluidFlow> flows, Collection<FluidLink> links, long nowNanos) {
        flows.forEach(flow -> flow.expectedRateBps = Double.POSITIVE_INFINITY);
        for (FluidLink link : links) {
            for (ScheduleSlot<FluidFlow> slot : VirtualDeadlineGenerator.schedule(link.flows, link.rateBps, nowNanos)) {
                FluidFlow flow = slot.flow();
                flow.expectedRateBps =
                        DistributedRateController.expectedRateBps(flow.expectedRateBps, slot.expectedRateBps());
            }
        }
        return Comparator.comparingLong(
                flow -> DistributedRateController.virtualDeadlineNanos(flow, flow.expectedRateBps));
    }
}
