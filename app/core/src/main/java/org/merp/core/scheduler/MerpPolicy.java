package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.merp.core.deadline.JustInTime;
import org.merp.core.deadline.MooreHodgson;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.core.rate.DistributedRateController;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.rate.VirtualDeadlineGenerator;

/**
 * {@link Policy#MERP}. A fairness other than the hosts' default replaces VDG's order with that of the flows' weights.
 */
final class MerpPolicy extends FlowPolicy {
    @Override
    List<TrackedFlow> order(List<TrackedFlow> flows, long rateBps, SchedulerSettings settings, long nowNanos) {
        List<BestCaseEstimate> urgent = new ArrayList<>();
        List<TrackedFlow> others = new ArrayList<>();
        for (TrackedFlow flow : flows) {
            if (flow.hasDeadline()) {
                urgent.add(new BestCaseEstimate(flow, settings, nowNanos));
            } else {
                others.add(flow);
            }
        }
        List<TrackedFlow> admitted = admit(MooreHodgson.schedule(urgent, rateBps, nowNanos), best -> best.flow);
        if (imposesFairness(settings)) {
            others.sort(Comparator.comparingDouble(flow -> flow.weightBytes(settings.fairness())));
        } else {
            others = VirtualDeadlineGenerator.schedule(others, rateBps, nowNanos).stream()
                    .map(ScheduleSlot::flow)
                    .collect(Collectors.toList());
        }
        return JustInTime.merge(admitted, others, rateBps, nowNanos);
    }

    @Override
    boolean hasLooseRanks() {
        return true;
    }

    @Override
    boolean placesByVdg(TrackedFlow flow, SchedulerSettings settings) {
        return !flow.hasDeadline() && !imposesFairness(settings);
    }

    /**
     * A rank would be stale by the time it landed. So the rule orders the flow by its {@code esr}, from which the
     * sender works out its urgency. The path's own rate caps nothing, and leaves the order to others.
     */
    @Override
    FlowRule fastPathRule(TrackedFlow flow, SchedulerSettings settings) {
        OptionalInt urgency = imposesFairness(settings) && !flow.hasDeadline()
                ? OptionalInt.of(Urgency.encode(flow.weightBytes(settings.fairness()), flow.transferId))
                : OptionalInt.empty();
        long asrBps = settings.rates().sendingRateBps(flow.pathRateBps());
        long esrBps = placesByVdg(flow, settings) ? targetRateBps(flow) : flow.pathRateBps();
        return new FlowRule(flow.key, flow.path, Rank.FIRST, asrBps, esrBps, urgency, flow.pinned);
    }

    /** DRC over the links' target ratios. */
    private static long targetRateBps(TrackedFlow flow) {
        double esrBps = DistributedRateController.expectedRateBps(
                flow.pathRateBps() / LinkTargetRatio.LEAST_RATIO, flow.targetBps());
        for (ShardTie tie : flow.ties) {
            esrBps = DistributedRateController.expectedRateBps(esrBps, tie.heard.targetBps);
        }
        return RuleSet.asEsrBps(esrBps);
    }

    private static boolean imposesFairness(SchedulerSettings settings) {
        return settings.fairness() != Urgency.DEFAULT_FAIRNESS;
    }
}
