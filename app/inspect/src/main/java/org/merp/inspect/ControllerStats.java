package org.merp.inspect;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.merp.core.scheduler.Scheduler;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.inspect.answer.StatsAnswer;
import org.merp.inspect.observed.EndedFlow;
import org.merp.inspect.observed.FlowHistory;

/** The answer to {@code stats}. */
final class ControllerStats {
    private ControllerStats() {}

    static Supplier<StatsAnswer> capture(Query query, InspectedState subject) {
        query.allow();
        Scheduler scheduler = subject.scheduler;
        StatsAnswer stats = new StatsAnswer();
        stats.leader = subject.leader;
        stats.switches = subject.switches;
        stats.links = subject.links;
        stats.hosts = subject.hosts;
        stats.rules = scheduler.rules().size();
        stats.deadlines.met = scheduler.deadlinesMet();
        stats.deadlines.missed = scheduler.deadlinesMissed();
        stats.counters = subject.counters;
        stats.gauges = subject.gauges;
        describe(scheduler.settings(), stats.settings);
        describe(subject.observed.history, stats);
        SchedulerSnapshot snapshot = new SchedulerSnapshot(subject);
        StatsAnswer.ShardRow own = new StatsAnswer.ShardRow();
        own.node = subject.self;
        own.rules = stats.rules;
        own.flows = snapshot.ownPlans();
        own.switches = scheduler.network().switches().stream()
                .filter(scheduler.shards()::isOwn)
                .map(subject.displayNames)
                .collect(Collectors.toList());
        stats.shards.add(own);
        return () -> {
            count(snapshot, stats);
            stats.latency = subject.latency.describe();
            own.latency = subject.latency.describe();
            subject.others.forEach(other -> add(other.stats, stats));
            stats.shards.sort(Comparator.comparing(shard -> shard.node));
            stats.flows = stats.shards.stream().mapToInt(shard -> shard.flows).sum();
            stats.deadlines.shareMet =
                    AnswerJson.finite((double) stats.deadlines.met / (stats.deadlines.met + stats.deadlines.missed));
            return stats;
        };
    }

    /** Quantiles cannot be added, so the slowest shard's stand. So does the highest size threshold. */
    private static void add(StatsAnswer other, StatsAnswer sum) {
        sum.shards.addAll(other.shards);
        // A node counts the network once its own switches have their routes.
        sum.switches = Math.min(sum.switches, other.switches);
        sum.links = Math.min(sum.links, other.links);
        sum.hosts = Math.min(sum.hosts, other.hosts);
        sum.rules += other.rules;
        sum.deadlines.met += other.deadlines.met;
        sum.deadlines.missed += other.deadlines.missed;
        sum.ratios.count += other.ratios.count;
        sum.ratios.sum += other.ratios.sum;
        other.ratios.buckets.forEach((bound, count) -> sum.ratios.buckets.merge(bound, count, Long::sum));
        other.outcomes.forEach((name, count) -> sum.outcomes.merge(name, count, Long::sum));
        other.counters.forEach((name, count) -> sum.counters.merge(name, count, Long::sum));
        other.gauges.forEach(
                (name, value) -> sum.gauges.merge(name, value, name.contains("threshold") ? Math::max : Long::sum));
        sum.latency.count += other.latency.count;
        sum.latency.sumNanos += other.latency.sumNanos;
        Comparator<Long> unknownFirst = Comparator.nullsFirst(Comparator.naturalOrder());
        sum.latency.medianNanos =
                BinaryOperator.maxBy(unknownFirst).apply(sum.latency.medianNanos, other.latency.medianNanos);
        sum.latency.p99Nanos = BinaryOperator.maxBy(unknownFirst).apply(sum.latency.p99Nanos, other.latency.p99Nanos);
    }

    private static void count(SchedulerSnapshot snapshot, StatsAnswer stats) {
        List<ShownFlow> flows = snapshot.flows();
        stats.states = new LinkedHashMap<>();
        for (FlowState state : FlowState.values()) {
            stats.states.put(AnswerJson.word(state), 0);
        }
        flows.forEach(flow -> stats.states.merge(AnswerJson.word(snapshot.stateOf(flow)), 1, Integer::sum));
        stats.worstRatio = AnswerJson.finite(flows.stream()
                .filter(flow -> flow.plannedState.isPlanned())
                .mapToDouble(ShownFlow::plannedRatio)
                .max()
                .orElse(Double.NaN));
    }

    private static void describe(FlowHistory history, StatsAnswer stats) {
        for (EndedFlow.Outcome outcome : EndedFlow.Outcome.values()) {
            stats.outcomes.put(AnswerJson.word(outcome), history.count(outcome));
        }
        history.ratiosUpTo().forEach((bound, count) -> {
            stats.ratios.buckets.put(bound.isInfinite() ? "+Inf" : bound.toString(), count);
            stats.ratios.count = count;
        });
        stats.ratios.sum = history.ratioSum();
    }

    private static void describe(SchedulerSettings settings, StatsAnswer.SettingValues values) {
        values.policy = AnswerJson.word(settings.policy());
        values.routing = AnswerJson.word(settings.routing());
        values.alpha = settings.rates().alpha();
        values.theta = settings.rates().theta();
        values.fairness = settings.fairness();
        values.tableLimit = settings.tableLimit();
        values.controlDelayNanos = settings.controlDelayNanos();
        values.fastPath = settings.fastPath();
    }
}
