package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.core.network.Path;
import org.merp.core.rate.DistributedRateController;

/** The rules in force, and the least change that brings them in line with a plan. */
final class RuleBook {
    /** The header counts in kbit/s, and keeps an {@code esr} of zero for a flow that has been given up. */
    private static final long LEAST_ESR_BPS = 1000;

    private final Map<FlowKey, FlowRule> inForce = new LinkedHashMap<>();
    private Set<FlowKey> withdrawn = new LinkedHashSet<>();

    static boolean endsBeforeRuleLands(TrackedFlow flow, Path path, SchedulerSettings settings) {
        return flow.remainingBytes() * 8e9 / path.rateBps() < settings.controlDelayNanos();
    }

    Collection<FlowRule> all() {
        return Collections.unmodifiableCollection(inForce.values());
    }

    Optional<FlowRule> get(FlowKey key) {
        return Optional.ofNullable(inForce.get(key));
    }

    /** The next update removes the flow's rule, unless it has planned a flow with the same key. */
    void withdraw(TrackedFlow flow) {
        if (flow.rule != null) {
            flow.rule = null;
            withdrawn.add(flow.key);
        }
    }

    /** Flows that the plan did not reach keep their rules. */
    List<RuleChange> update(List<TrackedFlow> planned, SchedulerSettings settings, long nowNanos) {
        List<RuleChange> changes = new ArrayList<>();
        for (TrackedFlow flow : planned) {
            if (flow.rule == null) {
                withdrawn.remove(flow.key);
                flow.rule = inForce.get(flow.key);
            }
            FlowRule before = flow.rule;
            if (before == null && needsNoRule(flow, settings, nowNanos)) {
                continue;
            }
            FlowRule after = ruleFor(flow, settings);
            if (before == null || !actsAlike(before, after, settings)) {
                flow.rule = after;
                inForce.put(after.key(), after);
                changes.add(new RuleChange(before, after));
            }
        }
        if (!withdrawn.isEmpty()) {
            withdrawn.forEach(key -> changes.add(new RuleChange(inForce.remove(key), null)));
            withdrawn = new LinkedHashSet<>();
        }
        return changes;
    }

    private static boolean needsNoRule(TrackedFlow flow, SchedulerSettings settings, long nowNanos) {
        boolean dueSoon = settings.leavesRanksToSwitches()
                && !flow.givenUp
                && flow.virtualDeadlineNanos - nowNanos < settings.controlDelayNanos();
        // One that has been about to end for this long is held up, and without a rule it backs off as TCP does.
        boolean heldUp =
                flow.report.ageNanos() > settings.controlDelayNanos() + flow.sizeBytes() * 8e9 / flow.pathRateBps();
        return !flow.demoted
                && !heldUp
                && (flow.rank == Rank.FIRST || dueSoon)
                && endsBeforeRuleLands(flow, flow.path, settings);
    }

    /**
     * A rank would be stale by the time it landed. So where there is a fast path, MERP's rule orders the flow by its
     * {@code esr}, from which the sender works out its urgency.
     */
    private static FlowRule ruleFor(TrackedFlow flow, SchedulerSettings settings) {
        FlowKey key = flow.key;
        long esrBps = esrBps(flow, settings);
        if (!settings.fastPath()) {
            return new FlowRule(key, flow.path, flow.rank, flow.asrBps, esrBps);
        }
        int transferId = flow.transferId;
        if (flow.isSidelined()) {
            return new FlowRule(key, flow.path, flow.rank, flow.asrBps, esrBps, OptionalInt.of(Urgency.LEAST));
        }
        if (settings.policy() != Policy.MERP) {
            OptionalInt urgency = OptionalInt.of(Urgency.ofRank(flow.rank, transferId));
            return new FlowRule(key, flow.path, flow.rank, flow.asrBps, esrBps, urgency);
        }
        OptionalInt urgency = settings.imposesFairness() && !flow.hasDeadline()
                ? OptionalInt.of(Urgency.encode(flow.weightBytes(settings.fairness()), transferId))
                : OptionalInt.empty();
        long asrBps = settings.rates().sendingRateBps(flow.pathRateBps());
        return new FlowRule(key, flow.path, Rank.FIRST, asrBps, esrBps, urgency, flow.pinned);
    }

    /** DRC over the links' paces. The path's own rate caps nothing, and leaves the order to others. */
    private static long esrBps(TrackedFlow flow, SchedulerSettings settings) {
        if (flow.givenUp) {
            return 0;
        }
        if (!settings.fastPath()) {
            return Math.max(LEAST_ESR_BPS, Math.round(flow.esrBps));
        }
        if (settings.policy() != Policy.MERP || settings.imposesFairness() || flow.hasDeadline() || flow.demoted) {
            return flow.pathRateBps();
        }
        double esrBps = flow.pathRateBps() / LinkPace.LEAST_RATIO;
        for (LinkTable table : flow.hops) {
            esrBps = DistributedRateController.expectedRateBps(esrBps, table.link.rateBps() / table.pace.ratio());
        }
        return Math.max(LEAST_ESR_BPS, Math.round(esrBps));
    }

    /**
     * A postponed flow's probing rate, a weight and, without the fast path, the {@code esr} drift with every event. The
     * weight is worth a write once it has halved, and the others never.
     */
    private static boolean actsAlike(FlowRule a, FlowRule b, SchedulerSettings settings) {
        return a.rank() == b.rank()
                && (a.rank() != Rank.FIRST || a.asrBps() == b.asrBps())
                && (settings.fastPath() ? a.esrBps() == b.esrBps() : (a.esrBps() == 0) == (b.esrBps() == 0))
                && a.urgency().isPresent() == b.urgency().isPresent()
                && Math.abs(a.urgency().orElse(0) - b.urgency().orElse(0)) < Urgency.DOUBLING
                && a.pinsPath() == b.pinsPath()
                && a.path().equals(b.path());
    }
}
