package org.merp.core.scheduler;

import java.util.List;
import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Rank;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.route.Ecmp;
import org.merp.core.route.MemrRouter;
import org.merp.core.route.PathScore;

/**
 * When, within one replan, a flow goes through MEMR. The paper routes a flow once, on its SYN. But a later and more
 * urgent flow may take its links while others stand idle, so here a flow that is waiting is routed again.
 */
final class PathChoice {
    /** A flow's reviews are a quarter of its age apart, so their number grows only with the logarithm of its wait. */
    private static final int REVIEWS_PER_AGE = 4;

    private final Network network;
    private final FlowTables tables;
    private final SchedulerSettings settings;
    private final long nowNanos;

    PathChoice(Network network, FlowTables tables, SchedulerSettings settings, long nowNanos) {
        this.network = network;
        this.tables = tables;
        this.settings = settings;
        this.nowNanos = nowNanos;
    }

    /** Enters the flow in the tables of the path that it should have, unless there is none or no room on it. */
    void update(TrackedFlow flow) {
        if (flow.path == null) {
            FlowReport report = flow.report;
            Ecmp.path(network, report.source(), report.destination(), report.key())
                    .ifPresent(current -> enter(flow, current, 0));
        } else if (flow.rank != Rank.FIRST && nowNanos >= flow.reviewNanos) {
            Path current = flow.path;
            tables.leave(flow);
            enter(flow, current, settings.controlDelayNanos());
        }
    }

    private void enter(TrackedFlow flow, Path current, long leastGainNanos) {
        Path path = current;
        if (settings.routing() == SchedulerSettings.Routing.MEMR
                && !RuleBook.endsBeforeRuleLands(flow, current, settings)) {
            path = best(flow, current, leastGainNanos);
        }
        // Beyond the paper's bound on α, probes would outweigh a link's data.
        int limit = settings.rates().maxFlowsPerLink();
        if (path.links().stream().allMatch(link -> tables.on(link).size() < limit)) {
            tables.enter(flow, path);
        }
        flow.reviewNanos =
                nowNanos + Math.max(settings.controlDelayNanos(), (nowNanos - flow.arrivalNanos()) / REVIEWS_PER_AGE);
    }

    /** The path that the flow is on wins a tie, and any contest that the winner leads by too little. */
    private Path best(TrackedFlow flow, Path current, long leastGainNanos) {
        List<Path> candidates = network.shortestPaths(flow.report.source(), flow.report.destination());
        candidates.remove(current);
        candidates.add(0, current);
        List<PathScore> scores = MemrRouter.rank(flow, candidates, tables::on, nowNanos);
        PathScore kept = scores.stream()
                .filter(score -> score.path().equals(current))
                .findFirst()
                .orElseThrow();
        double aloneNanos = flow.sizeBytes() * 8e9 / current.rateBps();
        double gainNanos = (kept.expansionRatio() - scores.get(0).expansionRatio()) * aloneNanos;
        return gainNanos >= leastGainNanos ? scores.get(0).path() : current;
    }
}
