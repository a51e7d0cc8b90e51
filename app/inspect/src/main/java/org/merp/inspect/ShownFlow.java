package org.merp.inspect;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.network.Path;
import org.merp.core.scheduler.FlowStatus;
import org.merp.inspect.observed.ObservedFlow;

/** One flow at one moment: what was observed of it, and the plan for it. */
final class ShownFlow {
    /** A waiting flow gets up to a sixth of a link, so one sends only if none there is this many times as fast. */
    private static final int TRICKLE_DIVISOR = 4;

    /** A running flow reports sooner. One that has not was probably postponed, and its last rate flatters it. */
    private static final long OVERDUE_NANOS = 275_000_000;

    private static final int OVERDUE_DIVISOR = 2;

    final ObservedFlow seen;
    final FlowState plannedState;

    /** Null if the scheduler does not hold it. */
    final FlowStatus plan;

    final boolean silent;

    ShownFlow(ObservedFlow seen, FlowStatus plan, boolean silent) {
        this.seen = seen;
        this.plan = silent ? null : plan;
        this.silent = silent;
        plannedState = FlowState.planned(this.plan);
    }

    FlowReport report() {
        return seen.report();
    }

    /** Empty while it is unscheduled. */
    List<Link> links() {
        return plan == null ? List.of() : plan.path().map(Path::links).orElse(List.of());
    }

    OptionalLong measuredBps() {
        return silent ? OptionalLong.empty() : seen.measuredBps();
    }

    /** The ratio that the plan has it on course for; NaN if there is none. */
    double plannedRatio() {
        return plannedState.isPlanned() ? plan.expansionRatio() : Double.NaN;
    }

    /** Takes the rate of the fastest flow on each link. Until the flow has been measured, the plan must do. */
    FlowState state(Map<Link, Long> fastestBps, long nowNanos) {
        if (silent) {
            return FlowState.SILENT;
        }
        if (!plannedState.isPlanned() || measuredBps().isEmpty()) {
            return plannedState;
        }
        long rateBps = measuredBps().getAsLong();
        int divisor = nowNanos - seen.heardNanos() > OVERDUE_NANOS ? OVERDUE_DIVISOR : TRICKLE_DIVISOR;
        return rateBps > 0 && links().stream().allMatch(link -> rateBps >= fastestBps.get(link) / divisor)
                ? FlowState.SENDING
                : FlowState.WAITING;
    }
}
