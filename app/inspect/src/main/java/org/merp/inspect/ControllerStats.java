package org.merp.inspect;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Supplier;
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
        stats.deadlines.shareMet =
                AnswerJson.finite((double) stats.deadlines.met / (stats.deadlines.met + stats.deadlines.missed));
        stats.counters = subject.counters;
        stats.gauges = subject.gauges;
        describe(scheduler.settings(), stats.settings);
        describe(subject.observed.history, stats);
        SchedulerSnapshot snapshot = new SchedulerSnapshot(subject);
        return () -> {
            count(snapshot, stats);
            stats.latency = subject.latency.describe();
            return stats;
        };
    }

    private static void count(SchedulerSnapshot snapshot, StatsAnswer stats) {
        List<ShownFlow> flows = snapshot.flows();
        stats.flows = snapshot.plans().size();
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
