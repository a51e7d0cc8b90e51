package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.rate.VirtualDeadlineGenerator;
import org.merp.core.route.MemrRouter;
import org.merp.core.route.PathScore;

/**
 * The slow path: events in, rule changes out. Events only record; {@link #replan} does the work for a whole batch. Call
 * it after each batch, and every few milliseconds while there are flows, since waiting changes the order.
 *
 * <p>With a few hundred flows each replan covers them all. With more it covers the links that events touched, and
 * others in turn as time passes, so its cost follows the events and the time and not the number of flows.
 *
 * <p>It does no I/O, reads no clock and is not thread-safe. All its state can be rebuilt from further reports.
 */
public final class Scheduler {
    /** After so long without any flow, the ratios of earlier flows no longer bear on new ones. */
    public static final long FRESH_START_NANOS = 500_000_000;

    /** Each such stretch of time pays for one more row of a table to be ordered again. */
    private static final long NANOS_PER_AGED_ROW = 4000;

    /** Bounds the time that one replan takes. */
    private static final long MOST_AGED_ROWS = 16_384;

    private static final Comparator<TrackedFlow> OLDEST_FIRST = Comparator.comparingLong(flow -> flow.number);

    /** The flow that has been silent longest is first. */
    private final Map<FlowKey, TrackedFlow> flows = new LinkedHashMap<>();

    private final FlowTables tables = new FlowTables();
    private final RuleSet rules = new RuleSet();
    private Set<TrackedFlow> unrouted = new LinkedHashSet<>();
    private List<TrackedFlow> lastPlanned = List.of();
    private Network network;
    private SchedulerSettings settings;
    private boolean replansAll;
    private long plannedNanos;
    private long agedNanos;
    private long busyNanos;
    private long flowsSeen;
    private long deadlinesMet;
    private long deadlinesEnded;

    public Scheduler(Network network, SchedulerSettings settings) {
        this.network = network;
        this.settings = settings;
    }

    /**
     * A flow started (SYN) or reported progress.
     *
     * @return false if the table is full, in which case the flow runs unscheduled
     */
    public boolean report(FlowReport report, long nowNanos) {
        if (flows.isEmpty() && nowNanos - busyNanos >= FRESH_START_NANOS) {
            tables.retain(Map.of());
        }
        busyNanos = nowNanos;
        TrackedFlow flow = flows.get(report.key());
        if (flow != null && flow.transferId == report.transferId()) {
            if (report.ageNanos() < flow.report.ageNanos()) {
                return true;
            }
            flow.update(report, nowNanos);
            flows.remove(flow.key);
        } else {
            if (flow != null) {
                forget(flow);
            }
            if (flows.size() >= settings.tableLimit()) {
                return false;
            }
            flow = new TrackedFlow(flowsSeen++, report, nowNanos);
        }
        flows.put(flow.key, flow);
        if (flow.path == null) {
            unrouted.add(flow);
        }
        return true;
    }

    /** A flow delivered all its data by this age (FIN). An unknown flow is ignored. */
    public void complete(FlowKey key, int transferId, long ageNanos) {
        known(key, transferId).ifPresent(flow -> {
            deadlinesMet += flow.hasDeadline() && ageNanos <= flow.report.deadlineNanos() ? 1 : 0;
            forget(flow);
        });
    }

    /** A flow ended without delivering all its data. An unknown flow is ignored. */
    public void finish(FlowKey key, int transferId) {
        known(key, transferId).ifPresent(this::forget);
    }

    /** Puts a flow behind all others for the rest of its life. An unknown flow is ignored. */
    public void demote(FlowKey key) {
        TrackedFlow flow = flows.get(key);
        if (flow != null && !flow.demoted) {
            flow.demoted = true;
            tables.markStale(flow);
        }
    }

    /** Links or hosts came or went. Flows whose paths broke or changed rate are routed again by the next replan. */
    public void setNetwork(Network changed) {
        network = changed;
        Map<Link, Link> links = new HashMap<>();
        changed.links().forEach(link -> links.put(link, link));
        for (TrackedFlow flow : oldestFirst()) {
            if (flow.path == null || !flow.path.links().stream().allMatch(link -> FlowTables.isCurrent(link, links))) {
                tables.leave(flow);
                rules.withdraw(flow);
                unrouted.add(flow);
            }
        }
        tables.retain(links);
    }

    public void setSettings(SchedulerSettings changed) {
        settings = changed;
        replansAll = true;
    }

    public SchedulerSettings settings() {
        return settings;
    }

    public Network network() {
        return network;
    }

    /** Expires idle flows, routes new and waiting ones, plans, and returns the rules that have changed. */
    public List<RuleChange> replan(long nowNanos) {
        busyNanos = flows.isEmpty() ? busyNanos : nowNanos;
        expire(nowNanos);
        PathSelector paths = new PathSelector(network, tables, rules, settings, nowNanos);
        if (tables.areSmall()) {
            List<TrackedFlow> all = oldestFirst();
            all.forEach(flow -> flow.advance(nowNanos));
            paths.review(all, Integer.MAX_VALUE);
        } else {
            paths.review(lastPlanned, PathSelector.reviewsBetween(plannedNanos, nowNanos));
        }
        if (!unrouted.isEmpty()) {
            unrouted.forEach(paths::route);
            unrouted = new LinkedHashSet<>();
        }
        age(nowNanos);
        lastPlanned = RatePlanner.plan(paths.entered(), tables, settings, nowNanos);
        plannedNanos = nowNanos;
        return rules.update(lastPlanned, settings, nowNanos);
    }

    /** Whether a replan has nothing to do until the next event. */
    public boolean isIdle() {
        return flows.isEmpty() && rules.all().isEmpty();
    }

    /** The rules that should be in force: what a switch that reconnects is reconciled with. */
    public Collection<FlowRule> rules() {
        return rules.all();
    }

    public Optional<FlowRule> rule(FlowKey key) {
        return rules.get(key);
    }

    /** Every known flow, oldest first. */
    public List<FlowStatus> flows() {
        return oldestFirst().stream().map(FlowStatus::new).collect(Collectors.toList());
    }

    public Optional<FlowStatus> flow(FlowKey key) {
        return Optional.ofNullable(flows.get(key)).map(FlowStatus::new);
    }

    /** A link's own schedule, in sending order, as of the latest plan. */
    public List<ScheduleSlot<FlowStatus>> queue(Link link) {
        return VirtualDeadlineGenerator.inOrder(tables.on(link), link.rateBps(), plannedNanos).stream()
                .map(slot -> slot.with(new FlowStatus(slot.flow())))
                .collect(Collectors.toList());
    }

    /** MEMR's scores for a flow of so many wire bytes that started now, best first; empty if there is no path. */
    public List<PathScore> paths(String source, String destination, long sizeBytes, long nowNanos) {
        FlowReport report = new FlowReport(new FlowKey(0, 0, 0, 0), 0, source, destination, sizeBytes, sizeBytes, 0);
        return MemrRouter.rank(
                new TrackedFlow(0, report, nowNanos), network.shortestPaths(source, destination), tables::on, nowNanos);
    }

    /** Of the flows with deadlines that have ended, those whose FIN left in time. */
    public long deadlinesMet() {
        return deadlinesMet;
    }

    /** The others: late, given up or lost sight of. */
    public long deadlinesMissed() {
        return deadlinesEnded - deadlinesMet;
    }

    private Optional<TrackedFlow> known(FlowKey key, int transferId) {
        return Optional.ofNullable(flows.get(key)).filter(flow -> flow.transferId == transferId);
    }

    private List<TrackedFlow> oldestFirst() {
        List<TrackedFlow> all = new ArrayList<>(flows.values());
        all.sort(OLDEST_FIRST);
        return all;
    }

    private void expire(long nowNanos) {
        while (!flows.isEmpty()) {
            TrackedFlow quietest = flows.values().iterator().next();
            if (nowNanos - quietest.reportedNanos <= settings.idleNanos()) {
                return;
            }
            forget(quietest);
        }
    }

    private void forget(TrackedFlow flow) {
        flows.remove(flow.key);
        unrouted.remove(flow);
        tables.leave(flow);
        rules.withdraw(flow);
        deadlinesEnded += flow.hasDeadline() ? 1 : 0;
    }

    private void age(long nowNanos) {
        if (replansAll || tables.areSmall()) {
            replansAll = false;
            agedNanos = nowNanos;
            tables.age(Long.MAX_VALUE);
        } else {
            agedNanos = Math.max(agedNanos, nowNanos - MOST_AGED_ROWS * NANOS_PER_AGED_ROW);
            agedNanos += NANOS_PER_AGED_ROW * tables.age((nowNanos - agedNanos) / NANOS_PER_AGED_ROW);
        }
    }
}
