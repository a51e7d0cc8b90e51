package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.merp.core.deadline.DeadlineDemand;
import org.merp.core.deadline.DeadlineSchedule;
import org.merp.core.deadline.EarlyTermination;
import org.merp.core.flow.Urgency;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.rate.VirtualDeadlineGenerator;

/**
 * All that a {@link Policy} decides. A policy need only order a link's flows. Its rules then carry each flow's rank, on
 * any kind of switch.
 */
abstract class FlowPolicy {
    /** Gives up the flows that the policy discards, and returns a slot for every flow, in sending order. */
    final List<ScheduleSlot<TrackedFlow>> schedule(
            List<TrackedFlow> flows, long rateBps, SchedulerSettings settings, long nowNanos) {
        List<TrackedFlow> contenders = new ArrayList<>();
        for (TrackedFlow flow : flows) {
            flow.givenUp |= EarlyTermination.isHopeless(
                    new BestCaseEstimate(flow, settings, nowNanos), flow.pathRateBps(), nowNanos);
            if (!flow.isSidelined()) {
                contenders.add(flow);
            }
        }
        List<TrackedFlow> order = new ArrayList<>(order(contenders, rateBps, settings, nowNanos));
        flows.stream().filter(TrackedFlow::isSidelined).forEach(order::add);
        return VirtualDeadlineGenerator.inOrder(order, rateBps, nowNanos);
    }

    /** The sending order of flows that are neither demoted nor hopeless. It may give up more, and leave those out. */
    abstract List<TrackedFlow> order(List<TrackedFlow> flows, long rateBps, SchedulerSettings settings, long nowNanos);

    /** The order in which flows take their places on links. */
    Comparator<TrackedFlow> acrossLinks() {
        return (a, b) ->
                a.turnNanos != b.turnNanos ? Long.compare(a.turnNanos, b.turnNanos) : Long.compare(a.number, b.number);
    }

    /** Whether ranks need not follow the order exactly: switches may set them, and a near tie may be left alone. */
    boolean hasLooseRanks() {
        return false;
    }

    /** Whether VDG decides this flow's place. */
    boolean placesByVdg(TrackedFlow flow, SchedulerSettings settings) {
        return false;
    }

    /** The rule for a switch with the fast path. */
    FlowRule fastPathRule(TrackedFlow flow, SchedulerSettings settings) {
        OptionalInt urgency = OptionalInt.of(Urgency.ofRank(flow.rank, flow.transferId));
        return new FlowRule(flow.key, flow.path, flow.rank, flow.asrBps, flow.pathRateBps(), urgency);
    }

    /** Gives up the flows that a deadline schedule discards, and returns the others in its order. */
    static <T extends DeadlineDemand> List<TrackedFlow> admit(
            DeadlineSchedule<T> schedule, Function<T, TrackedFlow> row) {
        schedule.discarded().forEach(flow -> row.apply(flow).givenUp = true);
        return schedule.order().stream().map(row).collect(Collectors.toList());
    }
}
