package org.merp.core.scheduler;

import java.util.Comparator;
import java.util.List;
import org.merp.core.deadline.PdqCriticality;

/** {@link Policy#PDQ}. Its order is the same on every link. */
final class PdqPolicy extends FlowPolicy {
    @Override
    List<TrackedFlow> order(List<TrackedFlow> flows, long rateBps, SchedulerSettings settings, long nowNanos) {
        flows.sort(PdqCriticality.ORDER);
        return flows;
    }

    @Override
    Comparator<TrackedFlow> acrossLinks() {
        return Comparator.<TrackedFlow>comparingLong(TrackedFlow::deadlineNanos)
                .thenComparingDouble(flow -> flow.plannedBytes)
                .thenComparingLong(flow -> flow.number);
    }
}
