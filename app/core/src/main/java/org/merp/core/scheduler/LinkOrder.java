package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.merp.core.deadline.Admission;
import org.merp.core.deadline.Criticality;
import org.merp.core.deadline.DeadlineDemand;
import org.merp.core.deadline.EarlyTermination;
import org.merp.core.deadline.JustInTime;
import org.merp.core.deadline.MooreHodgson;
import org.merp.core.deadline.PeqQueue;
import org.merp.core.rate.Slot;
import org.merp.core.rate.VirtualDeadlineGenerator;

/** What each {@link Policy} makes of one link's flows. */
final class LinkOrder {
    private LinkOrder() {}

    /** Gives up the flows that the policy discards, and returns a slot for every flow, in sending order. */
    static List<Slot<TrackedFlow>> of(
            List<TrackedFlow> flows, long rateBps, SchedulerSettings settings, long nowNanos) {
        boolean plain = settings.policy() == Policy.MERP && !settings.imposesFairness();
        for (int i = 0; i < flows.size() && plain; i++) {
            plain = !flows.get(i).hasDeadline() && !flows.get(i).isSidelined();
        }
        if (plain) {
            return VirtualDeadlineGenerator.schedule(flows, rateBps, nowNanos);
        }
        List<TrackedFlow> contenders = new ArrayList<>();
        for (TrackedFlow flow : flows) {
            flow.givenUp |=
                    EarlyTermination.isHopeless(new BestCase(flow, settings, nowNanos), flow.pathRateBps(), nowNanos);
            if (!flow.isSidelined()) {
                contenders.add(flow);
            }
        }
        List<TrackedFlow> order = new ArrayList<>(order(contenders, rateBps, settings, nowNanos));
        flows.stream().filter(TrackedFlow::isSidelined).forEach(order::add);
        return VirtualDeadlineGenerator.inOrder(order, rateBps, nowNanos);
    }

    /** The order in which flows take their places on links. Only PDQ's is the same on every link. */
    static Comparator<TrackedFlow> acrossLinks(SchedulerSettings settings) {
        if (settings.policy() == Policy.PDQ) {
            return Comparator.<TrackedFlow>comparingLong(TrackedFlow::deadlineNanos)
                    .thenComparingDouble(flow -> flow.plannedBytes)
                    .thenComparingLong(flow -> flow.number);
        }
        return (a, b) ->
                a.turnNanos != b.turnNanos ? Long.compare(a.turnNanos, b.turnNanos) : Long.compare(a.number, b.number);
    }

    private static List<TrackedFlow> order(
            List<TrackedFlow> flows, long rateBps, SchedulerSettings settings, long nowNanos) {
        switch (settings.policy()) {
            case PDQ:
                flows.sort(Criticality.ORDER);
                return flows;
            case PEQ:
                return admit(PeqQueue.schedule(flows, rateBps, nowNanos), flow -> flow);
            default:
                List<BestCase> urgent = new ArrayList<>();
                List<TrackedFlow> others = new ArrayList<>();
                for (TrackedFlow flow : flows) {
                    if (flow.hasDeadline()) {
                        urgent.add(new BestCase(flow, settings, nowNanos));
                    } else {
                        others.add(flow);
                    }
                }
                return JustInTime.merge(
                        admit(MooreHodgson.schedule(urgent, rateBps, nowNanos), best -> best.flow),
                        byRatio(others, rateBps, settings, nowNanos),
                        rateBps,
                        nowNanos);
        }
    }

    private static <T extends DeadlineDemand> List<TrackedFlow> admit(
            Admission<T> admission, Function<T, TrackedFlow> row) {
        admission.discarded().forEach(flow -> row.apply(flow).givenUp = true);
        return admission.order().stream().map(row).collect(Collectors.toList());
    }

    private static List<TrackedFlow> byRatio(
            List<TrackedFlow> flows, long rateBps, SchedulerSettings settings, long nowNanos) {
        if (settings.imposesFairness()) {
            flows.sort(Comparator.comparingDouble(flow -> flow.weightBytes(settings.fairness())));
            return flows;
        }
        return VirtualDeadlineGenerator.schedule(flows, rateBps, nowNanos).stream()
                .map(Slot::flow)
                .collect(Collectors.toList());
    }
}
