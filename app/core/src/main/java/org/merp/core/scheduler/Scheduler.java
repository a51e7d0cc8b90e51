package org.merp.core.scheduler;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.network.Membership;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.network.ShardMap;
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
 * <p>It has the whole network, unless it is {@linkplain #setMembership one shard} of several.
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

    private final HeardFlows flows = new HeardFlows();
    private final FlowTables tables;
    private final ShardExchange exchange;
    private final RuleSet rules = new RuleSet();
    private Set<TrackedFlow> unrouted = new LinkedHashSet<>();
    private List<TrackedFlow> lastPlanned = List.of();
    private Network network;
    private ShardMap shards;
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
        shards = new ShardMap(network, Membership.ALONE);
        tables = new FlowTables(shards);
        exchange = new ShardExchange(flows, tables);
        exchange.setShards(network, shards, Map.of());
    }

    /**
     * A flow started (SYN) or reported progress.
     *
     * @return false if the table is full or the sender is another shard's, in which case the flow runs unscheduled
     */
    public boolean report(FlowReport report, long nowNanos) {
        wake(nowNanos);
        TrackedFlow flow = flows.get(report.key());
        if (flow != null && flow.transferId == report.transferId()) {
            if (report.ageNanos() < flow.reportedAgeNanos) {
                return true;
            }
            flows.update(flow, report, nowNanos);
            exchange.reported(flow, nowNanos);
        } else {
            if (flow != null) {
                forget(flow);
            }
            if (flows.size() >= settings.tableLimit() || !shards.isOwn(report.source())) {
                return false;
            }
            flow = new TrackedFlow(
                    flowsSeen++ * shards.members().shards() + shards.members().self(), report, nowNanos);
            flows.add(flow);
        }
        if (flow.path == null) {
            unrouted.add(flow);
        }
        return true;
    }

    /** A flow delivered all its data by this age (FIN). An unknown flow is ignored. */
    public void complete(FlowKey key, int transferId, long ageNanos) {
        known(key, transferId).ifPresent(flow -> {
            deadlinesMet += flow.hasDeadline() && ageNanos <= flow.allowedNanos() ? 1 : 0;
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
            exchange.stir(flow);
            tables.markStale(flow);
        }
    }

    /** Links or hosts came or went. Flows whose paths broke or changed rate are routed again by the next replan. */
    public void setNetwork(Network changed) {
        reshape(changed, shards.members());
    }

    /** Makes this one shard of several. It forgets the flows whose senders are now another's. */
    public void setMembership(Membership members) {
        reshape(network, members);
    }

    public ShardMap shards() {
        return shards;
    }

    /** Whether a flow is routed, and no other is known on any link of its path. */
    public boolean isAlone(FlowKey key) {
        TrackedFlow flow = flows.get(key);
        return flow != null && flow.path != null && flow.rivals() == 1;
    }

    /** Takes what another shard's {@link #sendLetters} gave for this one. Replan after it. */
    public void receive(int fromShard, long[] letter, long nowNanos) {
        wake(nowNanos);
        exchange.receive(fromShard, letter, settings, nowNanos);
    }

    /** Hands over what the other shards must be told, each with its shard. Call it after each replan. */
    public void sendLetters(ObjIntConsumer<long[]> post) {
        exchange.send(post);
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
        busyNanos = flows.isEmpty() && exchange.isIdle() ? busyNanos : nowNanos;
        flows.expire(settings.idleNanos(), nowNanos, this::forget);
        exchange.expire(settings, nowNanos);
        PathSelector paths = new PathSelector(network, tables, rules, exchange, settings, nowNanos);
        if (tables.areSmall()) {
            List<TrackedFlow> all = oldestFirst();
            all.forEach(flow -> flow.advance(nowNanos));
            paths.review(all, Integer.MAX_VALUE);
        } else {
            paths.review(lastPlanned, PathSelector.reviewsBetween(plannedNanos / sharers(), nowNanos / sharers()));
        }
        if (!unrouted.isEmpty()) {
            unrouted.forEach(paths::route);
            unrouted = new LinkedHashSet<>();
        }
        boolean thorough = replansAll || tables.areSmall();
        age(nowNanos);
        paths.entered().addAll(exchange.takeStirred());
        lastPlanned = RatePlanner.plan(paths.entered(), tables, settings, thorough, nowNanos);
        plannedNanos = nowNanos;
        exchange.planned(lastPlanned, settings, nowNanos);
        return rules.update(lastPlanned, settings, nowNanos);
    }

    /** Whether a replan has nothing to do until the next event. */
    public boolean isIdle() {
        return flows.isEmpty() && rules.all().isEmpty() && exchange.isIdle();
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
        TrackedFlow flow = new TrackedFlow(0, report, nowNanos);
        return MemrRouter.rank(network.pathSet(source, destination), link -> tables.exactScore(flow, link, nowNanos));
    }

    /** Of the flows with deadlines that have ended, those whose FIN left in time. */
    public long deadlinesMet() {
        return deadlinesMet;
    }

    /** The others: late, given up or lost sight of. */
    public long deadlinesMissed() {
        return deadlinesEnded - deadlinesMet;
    }

    private void wake(long nowNanos) {
        if (flows.isEmpty() && exchange.isIdle() && nowNanos - busyNanos >= FRESH_START_NANOS) {
            tables.clear();
        }
        busyNanos = nowNanos;
    }

    private void reshape(Network changed, Membership members) {
        ShardMap before = shards;
        network = changed;
        shards = new ShardMap(changed, members);
        tables.setShards(shards);
        Map<Link, Link> links = new HashMap<>();
        changed.links().forEach(link -> links.put(link, link));
        exchange.setShards(changed, shards, links);
        for (TrackedFlow flow : oldestFirst()) {
            Path path = flow.path;
            if (!shards.isOwn(flow.source)) {
                drop(flow);
            } else if (path == null || !path.links().stream().allMatch(link -> FlowTables.isCurrent(link, links))) {
                tables.leave(flow);
                exchange.moved(flow, plannedNanos);
                rules.withdraw(flow);
                unrouted.add(flow);
            } else if (path.links().stream().anyMatch(link -> before.of(link) != shards.of(link))) {
                tables.leave(flow);
                tables.enter(flow, path, plannedNanos);
                exchange.moved(flow, plannedNanos);
                exchange.stir(flow);
            }
        }
        tables.retain(links);
    }

    private Optional<TrackedFlow> known(FlowKey key, int transferId) {
        return Optional.ofNullable(flows.get(key)).filter(flow -> flow.transferId == transferId);
    }

    private List<TrackedFlow> oldestFirst() {
        List<TrackedFlow> all = flows.list();
        all.sort(OLDEST_FIRST);
        return all;
    }

    private void forget(TrackedFlow flow) {
        drop(flow);
        deadlinesEnded += flow.hasDeadline() ? 1 : 0;
    }

    private void drop(TrackedFlow flow) {
        flows.remove(flow);
        unrouted.remove(flow);
        tables.leave(flow);
        exchange.moved(flow, plannedNanos);
        rules.withdraw(flow);
    }

    private void age(long nowNanos) {
        if (replansAll || tables.areSmall()) {
            replansAll = false;
            agedNanos = nowNanos;
            tables.age(Long.MAX_VALUE);
        } else {
            long nanosPerRow = NANOS_PER_AGED_ROW * sharers();
            agedNanos = Math.max(agedNanos, nowNanos - MOST_AGED_ROWS * nanosPerRow);
            agedNanos += nanosPerRow * tables.age((nowNanos - agedNanos) / nanosPerRow);
        }
    }

    /** Work that is paced by time is shared out, so that the shards together do what one scheduler would. */
    private int sharers() {
        return Math.max(1, shards.members().live().size());
    }
}
