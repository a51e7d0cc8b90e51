package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.List;
import org.merp.core.flow.Rank;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.route.Ecmp;
import org.merp.core.route.MemrRouter;

/**
 * When, within one replan, a flow goes through MEMR. The paper routes a flow once, on its SYN. But a later and more
 * urgent flow may take its links while others stand idle, so here a flow that is waiting is routed again.
 */
final class PathSelector {
    /** A flow's reviews are a quarter of its age apart, so their number grows only with the logarithm of its wait. */
    private static final int REVIEWS_PER_AGE = 4;

    /** A move costs several writes, so each must promise this many times the gain that the one before had to. */
    private static final int GAIN_STEP = 8;

    /** The pace of reviews where there are too many flows to review each when it is due. */
    private static final long NANOS_PER_REVIEW = 1_000_000;

    /**
     * A sender leaves a contested path within a few round trips, and a rule takes a control delay each time. So where
     * switches rank packets, MEMR overrides the sender only for a flow that lasts this many control delays.
     */
    private static final int DELAYS_TO_PIN = 16;

    private static final int MOST_REVIEWS_AT_ONCE = 64;

    private final List<TrackedFlow> entered = new ArrayList<>();
    private final Network network;
    private final FlowTables tables;
    private final RuleSet rules;
    private final ShardExchange exchange;
    private final SchedulerSettings settings;
    private final long nowNanos;

    PathSelector(
            Network network,
            FlowTables tables,
            RuleSet rules,
            ShardExchange exchange,
            SchedulerSettings settings,
            long nowNanos) {
        this.exchange = exchange;
        this.network = network;
        this.tables = tables;
        this.rules = rules;
        this.settings = settings;
        this.nowNanos = nowNanos;
    }

    static int reviewsBetween(long fromNanos, long toNanos) {
        return (int) Math.min(MOST_REVIEWS_AT_ONCE, toNanos / NANOS_PER_REVIEW - fromNanos / NANOS_PER_REVIEW);
    }

    /** Enters an unrouted flow in the tables of the path that it should have, unless there is none or no room on it. */
    void route(TrackedFlow flow) {
        Ecmp.path(network, flow.source, flow.destination, flow.key).ifPresent(current -> enter(flow, current, 0));
    }

    /** Routes again the first few of these flows that are waiting and due. */
    void review(List<TrackedFlow> flows, int most) {
        int left = settings.routing() == SchedulerSettings.Routing.MEMR ? most : 0;
        for (int i = 0; i < flows.size() && left > 0; i++) {
            TrackedFlow flow = flows.get(i);
            if (flow.pinned
                    && flow.path != null
                    && flow.rank != Rank.FIRST
                    && !flow.givenUp
                    && nowNanos >= flow.reviewNanos) {
                left--;
                Path current = flow.path;
                if (tables.areSmall()) {
                    tables.markStale(flow);
                }
                tables.leave(flow);
                enter(flow, current, reviewGapNanos(flow) * Math.pow(GAIN_STEP, flow.moves));
                flow.moves += current.equals(flow.path) ? 0 : 1;
            }
        }
    }

    /** The flows that have been given a path. */
    List<TrackedFlow> entered() {
        return entered;
    }

    private void enter(TrackedFlow flow, Path current, double leastGainNanos) {
        Path path = current;
        flow.pinned |= !findsItsOwnPath(flow, current);
        if (settings.routing() == SchedulerSettings.Routing.MEMR
                && flow.pinned
                && !RuleSet.endsBeforeRuleLands(flow, current, settings)) {
            path = best(flow, current, leastGainNanos);
        }
        // Beyond the paper's bound on α, probes would outweigh a link's data.
        int limit = settings.rates().maxFlowsPerLink();
        if (path.links().stream().allMatch(link -> tables.on(link).size() < limit)) {
            tables.enter(flow, path, nowNanos);
            entered.add(flow);
            // A long table estimates a new flow's place by VDG, which is the order of no other case.
            if (!settings.flowPolicy().placesByVdg(flow, settings)) {
                tables.markStale(flow);
            }
        } else {
            rules.withdraw(flow);
        }
        if (!current.equals(flow.path) || flow.ties.length == 0) {
            exchange.moved(flow, nowNanos);
        }
        flow.reviewNanos = nowNanos + reviewGapNanos(flow);
    }

    private boolean findsItsOwnPath(TrackedFlow flow, Path path) {
        return settings.leavesRanksToSwitches()
                && settings.routing() == SchedulerSettings.Routing.MEMR
                && flow.remainingBytes() * 8e9 / path.rateBps() < (double) DELAYS_TO_PIN * settings.controlDelayNanos();
    }

    private long reviewGapNanos(TrackedFlow flow) {
        return Math.max(settings.controlDelayNanos(), (nowNanos - flow.arrivalNanos()) / REVIEWS_PER_AGE);
    }

    private Path best(TrackedFlow flow, Path current, double leastGainNanos) {
        double aloneNanos = flow.sizeBytes() * 8e9 / current.rateBps();
        return MemrRouter.choose(
                network.pathSet(flow.source, flow.destination),
                current,
                leastGainNanos / aloneNanos,
                link -> tables.score(flow, link, settings, nowNanos));
    }
}
