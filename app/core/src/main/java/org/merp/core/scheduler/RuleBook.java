package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Rank;
import org.merp.core.network.Path;

/** The rules in force, and the least change that brings them in line with a plan. */
final class RuleBook {
    private Map<FlowKey, FlowRule> inForce = new LinkedHashMap<>();

    static boolean endsBeforeRuleLands(TrackedFlow flow, Path path, SchedulerSettings settings) {
        return flow.remainingBytes() * 8e9 / path.rateBps() < settings.controlDelayNanos();
    }

    Collection<FlowRule> all() {
        return Collections.unmodifiableCollection(inForce.values());
    }

    Optional<FlowRule> get(FlowKey key) {
        return Optional.ofNullable(inForce.get(key));
    }

    List<RuleChange> update(List<TrackedFlow> planned, SchedulerSettings settings) {
        Map<FlowKey, FlowRule> next = new LinkedHashMap<>();
        List<RuleChange> changes = new ArrayList<>();
        for (TrackedFlow flow : planned) {
            FlowKey key = flow.report.key();
            FlowRule before = inForce.remove(key);
            if (before == null && flow.rank == Rank.FIRST && endsBeforeRuleLands(flow, flow.path, settings)) {
                continue;
            }
            FlowRule after = ruleFor(flow, settings);
            if (before != null && actsAlike(before, after)) {
                next.put(key, before);
            } else {
                next.put(key, after);
                changes.add(new RuleChange(before, after));
            }
        }
        inForce.values().forEach(gone -> changes.add(new RuleChange(gone, null)));
        inForce = next;
        return changes;
    }

    /** A rank would be stale by the time it landed, so where the fast path ranks packets the rule leaves that to it. */
    private static FlowRule ruleFor(TrackedFlow flow, SchedulerSettings settings) {
        FlowKey key = flow.report.key();
        long esrBps = Math.round(flow.esrBps);
        if (settings.fastPath()) {
            long asrBps = settings.rates().sendingRateBps(flow.path.rateBps());
            return new FlowRule(key, flow.path, Rank.FIRST, asrBps, esrBps);
        }
        return new FlowRule(key, flow.path, flow.rank, flow.asrBps, esrBps);
    }

    /** The {@code esr} and a postponed flow's probing rate drift with every event, and are not worth a write. */
    private static boolean actsAlike(FlowRule a, FlowRule b) {
        return a.path().equals(b.path())
                && a.rank() == b.rank()
                && (a.rank() != Rank.FIRST || a.asrBps() == b.asrBps());
    }
}
