package org.merp.core.scheduler;

import java.util.List;
import org.merp.core.deadline.PeqQueue;

/** {@link Policy#PEQ}. */
final class PeqPolicy extends FlowPolicy {
    @Override
    List<TrackedFlow> order(List<TrackedFlow> flows, long rateBps, SchedulerSettings settings, long nowNanos) {
        return admit(PeqQueue.schedule(flows, rateBps, nowNanos), flow -> flow);
    }
}
