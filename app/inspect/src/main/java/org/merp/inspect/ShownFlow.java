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
    /** A waiting flow gets up to a sixth of a link. */
    private static final double SHARE_OF_LINK = 0.25;

    /** A slower flow sends if it keeps up with the fastest on its links, unless others there have cause to hold it. */
    private static final double SHARE_OF_FASTEST = 0.8;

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

    /** Takes each link's fastest rate, and their sum. Until the flow has been measured, the plan must do. */
    FlowState state(Map<Link, Long> fastestBps, Map<Link, Long> totalBps) {
        if (silent) {
            return FlowState.SILENT;
        }
        if (!plannedState.isPlanned() || measuredBps().isEmpty()) {
            return plannedState;
        }
        long rateBps = measuredBps().getAsLong();
        double enoughBps = SHARE_OF_LINK * plan.path().orElseThrow().rateBps();
        boolean keepsUp =
                rateBps > 0 && links().stream().allMatch(link -> rateBps >= SHARE_OF_FASTEST * fastestBps.get(link));
        boolean hasRoom = links().stream().allMatch(link -> totalBps.get(link) < SHARE_OF_LINK * link.rateBps());
        return rateBps >= enoughBps || (keepsUp && (plannedState == FlowState.SENDING || hasRoom))
                ? FlowState.SENDING
                : FlowState.WAITING;
    }
}
