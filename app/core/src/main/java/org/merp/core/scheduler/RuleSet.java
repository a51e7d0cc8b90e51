package org.merp.core.scheduler;

import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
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

/** The rules in force, and the least change that brings them in line with a plan. */
final class RuleSet {
    /** The header counts in kbit/s, and keeps an {@code esr} of zero for a flow that has been given up. */
    private static final long LEAST_ESR_BPS = 1000;

    /** Each flow has its own rule, so a change of rule needs no look-up. */
    private final Map<FlowKey, TrackedFlow> inForce = new LinkedHashMap<>();

    private Set<FlowKey> withdrawn = new LinkedHashSet<>();

    static boolean endsBeforeRuleLands(TrackedFlow flow, Path path, SchedulerSettings settings) {
        return flow.remainingBytes() * 8e9 / path.rateBps() < settings.controlDelayNanos();
    }

    Collection<FlowRule> all() {
        return new AbstractCollection<>() {
            @Override
            public Iterator<FlowRule> iterator() {
                return inForce.values().stream().map(flow -> flow.rule).iterator();
            }

            @Override
            public int size() {
                return inForce.size();
            }
        };
    }

    Optional<FlowRule> get(FlowKey key) {
        return Optional.ofNullable(inForce.get(key)).map(flow -> flow.rule);
    }

    /** The next update removes the flow's rule, unless it has planned a flow with the same key. */
    void withdraw(TrackedFlow flow) {
        if (flow.ruled) {
            flow.ruled = false;
            withdrawn.add(flow.key);
        }
    }

    /** Flows that the plan did not reach keep their rules. */
    List<RuleChange> update(List<TrackedFlow> planned, SchedulerSettings settings, long nowNanos) {
        List<RuleChange> changes = new ArrayList<>();
        for (TrackedFlow flow : planned) {
            if (flow.guest) {
                continue;
            }
            if (!flow.ruled && withdrawn.remove(flow.key)) {
                flow.rule = inForce.put(flow.key, flow).rule;
                flow.ruled = true;
            }
            FlowRule before = flow.ruled ? flow.rule : null;
            if (before == null && needsNoRule(flow, settings, nowNanos)) {
                continue;
            }
            FlowRule after = ruleFor(flow, settings);
            if (before == null || !actsAlike(before, after, settings)) {
                flow.rule = after;
                if (!flow.ruled) {
                    flow.ruled = true;
                    inForce.put(flow.key, flow);
                }
                changes.add(new RuleChange(before, after));
            }
        }
        if (!withdrawn.isEmpty()) {
            withdrawn.forEach(key -> changes.add(new RuleChange(inForce.remove(key).rule, null)));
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
                flow.reportedAgeNanos > settings.controlDelayNanos() + flow.sizeBytes() * 8e9 / flow.pathRateBps();
        return !flow.demoted
                && !heldUp
                && (flow.rank == Rank.FIRST || dueSoon)
                && endsBeforeRuleLands(flow, flow.path, settings);
    }

    private static FlowRule ruleFor(TrackedFlow flow, SchedulerSettings settings) {
        if (!settings.fastPath()) {
            return new FlowRule(flow.key, flow.path, flow.rank, flow.asrBps, flow.givenUp ? 0 : asEsrBps(flow.esrBps));
        }
        if (flow.isSidelined()) {
            long esrBps = flow.givenUp ? 0 : flow.pathRateBps();
            return new FlowRule(flow.key, flow.path, flow.rank, flow.asrBps, esrBps, OptionalInt.of(Urgency.LEAST));
        }
        return settings.flowPolicy().fastPathRule(flow, settings);
    }

    static long asEsrBps(double rateBps) {
        return Math.max(LEAST_ESR_BPS, Math.round(rateBps));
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
