package org.merp.inspect;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Supplier;
import org.merp.core.scheduler.FlowStatus;
import org.merp.core.scheduler.Scheduler;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.inspect.answer.StatsAnswer;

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
        List<FlowStatus> flows = scheduler.flows();
        return () -> {
            count(flows, stats);
            stats.latency = subject.latency.describe();
            return stats;
        };
    }

    private static void count(List<FlowStatus> flows, StatsAnswer stats) {
        stats.flows = flows.size();
        stats.states = new LinkedHashMap<>();
        for (FlowState state : FlowState.values()) {
            stats.states.put(AnswerJson.word(state), (int)
                    flows.stream().filter(flow -> FlowState.of(flow) == state).count());
        }
        stats.worstRatio = AnswerJson.finite(flows.stream()
                .filter(flow -> FlowState.of(flow).isPlanned())
                .mapToDouble(FlowStatus::expansionRatio)
                .max()
                .orElse(Double.NaN));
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
