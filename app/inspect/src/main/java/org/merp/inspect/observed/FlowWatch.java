package org.merp.inspect.observed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.ShardMap;
import org.merp.core.route.Ecmp;
import org.merp.core.scheduler.FlowStatus;
import org.merp.core.scheduler.Scheduler;
import org.merp.inspect.observed.EndedFlow.Outcome;

/**
 * Follows each flow from the first report that the scheduler takes to its FIN. The scheduler forgets a flow soon after
 * its reports stop, or its receiver is lost. Here it stays, since it may only be cut off.
 */
public final class FlowWatch {
    /** Three times as long as a sender waits for an answer, unless it is told otherwise. */
    static final long LOST_NANOS = 30_000_000_000L;

    static final int MOST_SILENT = 2000;

    private static final int MOST_EARLY_NAMES = 1000;

    private final Scheduler scheduler;
    private final EventLog events;
    private final FlowHistory history;
    private final RateAudit audit;

    // In both, the flow that was heard longest ago is first.
    private final Map<FlowKey, ObservedFlow> reporting = new LinkedHashMap<>();
    private final Map<FlowKey, ObservedFlow> silent = new LinkedHashMap<>();

    /** From the latest SYNs that the scheduler did not take, as when it did not yet know the receiver. */
    private final Map<List<Object>, String> earlyNames = new LinkedHashMap<>();

    private long flowsSeen;

    FlowWatch(Scheduler scheduler, EventLog events, FlowHistory history, RateAudit audit) {
        this.scheduler = scheduler;
        this.events = events;
        this.history = history;
        this.audit = audit;
    }

    /** A SYN or DET, whether or not the scheduler took it. The name is empty in a DET. */
    public void report(FlowReport report, String name, long nowNanos) {
        FlowKey key = report.key();
        Optional<FlowStatus> plan = scheduler.flow(key).filter(row -> isSameTransfer(row.report(), report));
        ObservedFlow flow = find(key);
        if (flow == null || !isSameTransfer(flow.report, report)) {
            if (plan.isEmpty()) {
                keepName(report, name);
                return;
            }
            if (flow != null) {
                lose(flow, nowNanos);
            }
            flow = new ObservedFlow(flowsSeen++, report, nowNanos);
            flow.name = Objects.requireNonNullElse(earlyNames.remove(FlowHistory.transferOf(report)), "");
            history.recall(flow);
        } else if (report.ageNanos() > flow.report.ageNanos()) {
            flow.measuredBps = OptionalLong.of(flow.progress.rateBps(report));
            flow.report = report;
        }
        flow.name = name.isEmpty() ? flow.name : name;
        flow.heardNanos = nowNanos;
        remove(key);
        reporting.put(key, flow);
        if (plan.isPresent()) {
            follow(flow, plan.get(), nowNanos);
            audit.running(flow, nowNanos);
        }
    }

    /** A FIN. An unknown flow is ignored. */
    public void end(FlowReport fin, boolean abandoned, long nowNanos) {
        ObservedFlow flow = find(fin.key());
        if (flow == null || !isSameTransfer(flow.report, fin)) {
            return;
        }
        remove(fin.key());
        flow.report = fin;
        if (flow.path == null) {
            flow.path = Ecmp.path(scheduler.network(), fin.source(), fin.destination(), fin.key())
                    .orElse(null);
        }
        Outcome outcome = outcome(flow, abandoned);
        if (outcome == Outcome.GIVEN_UP && !flow.givenUp) {
            flow.givenUp = true;
            events.flow(NetworkEvent.Kind.FLOW_GIVEN_UP, flow, null, nowNanos);
        }
        audit.delivered(flow, nowNanos);
        history.add(flow, outcome, nowNanos);
    }

    /** A plan has changed this flow's rule. */
    public void planned(FlowKey key, long nowNanos) {
        ObservedFlow flow = reporting.get(key);
        if (flow != null) {
            scheduler.flow(key).ifPresent(plan -> follow(flow, plan, nowNanos));
        }
    }

    /** Call it several times a second. */
    public void tick(long nowNanos) {
        long idleNanos = scheduler.settings().idleNanos();
        while (!reporting.isEmpty()
                && nowNanos - quietest(reporting).heardNanos > idleNanos
                && scheduler.flow(quietest(reporting).report.key()).isEmpty()) {
            ObservedFlow flow = reporting.remove(quietest(reporting).report.key());
            // A real flow reports again within milliseconds. A lone packet is a stray, or part of a flood.
            if (flow.measuredBps.isPresent()) {
                silent.put(flow.report.key(), flow);
            }
        }
        while (!silent.isEmpty()
                && (silent.size() > MOST_SILENT || nowNanos - quietest(silent).heardNanos > LOST_NANOS)) {
            lose(quietest(silent), nowNanos);
        }
    }

    /** Empty if its SYN was not seen. */
    public String name(FlowKey key) {
        ObservedFlow flow = find(key);
        return flow == null ? "" : flow.name;
    }

    /** The flows that have not ended, in the order in which they became known. */
    public List<ObservedFlow> all() {
        List<ObservedFlow> all = new ArrayList<>(reporting.size() + silent.size());
        silent.values().forEach(flow -> all.add(new ObservedFlow(flow)));
        reporting.values().forEach(flow -> all.add(new ObservedFlow(flow)));
        all.sort(Comparator.comparingLong(flow -> flow.number));
        return all;
    }

    /** A flow whose sender another shard has taken over is not lost, and goes on there. */
    void forgetOtherShards() {
        ShardMap shards = scheduler.shards();
        for (Map<FlowKey, ObservedFlow> flows : List.of(reporting, silent)) {
            flows.values()
                    .removeIf(flow ->
                            shards.of(flow.report.source()) != ShardMap.NOBODY && !shards.isOwn(flow.report.source()));
        }
    }

    private void keepName(FlowReport report, String name) {
        if (!name.isEmpty()) {
            earlyNames.put(FlowHistory.transferOf(report), name);
        }
        if (earlyNames.size() > MOST_EARLY_NAMES) {
            earlyNames.remove(earlyNames.keySet().iterator().next());
        }
    }

    private void follow(ObservedFlow flow, FlowStatus plan, long nowNanos) {
        plan.path().ifPresent(path -> {
            if (flow.path != null && !flow.path.equals(path)) {
                flow.movedNanos = OptionalLong.of(nowNanos);
                events.flow(NetworkEvent.Kind.FLOW_MOVED, flow, path, nowNanos);
            }
            flow.path = path;
        });
        if (plan.isDemoted() && !flow.demoted) {
            events.flow(NetworkEvent.Kind.FLOW_DEMOTED, flow, null, nowNanos);
        }
        flow.demoted = plan.isDemoted();
        if (plan.isGivenUp() && !flow.givenUp) {
            flow.givenUp = true;
            events.flow(NetworkEvent.Kind.FLOW_GIVEN_UP, flow, null, nowNanos);
        }
    }

    /** A FIN does not say why it abandons a flow. One that could no longer be in time counts as given up. */
    private static Outcome outcome(ObservedFlow flow, boolean abandoned) {
        FlowReport fin = flow.report;
        double slackNanos =
                fin.deadlineNanos() == 0 ? Double.POSITIVE_INFINITY : (double) (fin.deadlineNanos() - fin.ageNanos());
        if (!abandoned) {
            return slackNanos < 0 ? Outcome.LATE : Outcome.COMPLETED;
        }
        double neededNanos = flow.path == null ? 0 : fin.remainingBytes() * 8e9 / flow.path.rateBps();
        return flow.givenUp || neededNanos > slackNanos ? Outcome.GIVEN_UP : Outcome.ABANDONED;
    }

    private void lose(ObservedFlow flow, long nowNanos) {
        remove(flow.report.key());
        if (flow.measuredBps.isPresent()) {
            history.add(flow, Outcome.LOST, nowNanos);
        }
    }

    private ObservedFlow find(FlowKey key) {
        ObservedFlow flow = reporting.get(key);
        return flow != null ? flow : silent.get(key);
    }

    private void remove(FlowKey key) {
        if (reporting.remove(key) == null) {
            silent.remove(key);
        }
    }

    private static ObservedFlow quietest(Map<FlowKey, ObservedFlow> flows) {
        return flows.values().iterator().next();
    }

    private static boolean isSameTransfer(FlowReport a, FlowReport b) {
        return a.transferId() == b.transferId();
    }
}
