package org.merp.inspect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.scheduler.FlowStatus;
import org.merp.core.scheduler.Scheduler;
import org.merp.inspect.answer.FlowRef;
import org.merp.inspect.answer.FlowRow;
import org.merp.inspect.answer.LinkRef;
import org.merp.inspect.answer.MeasuredLink;
import org.merp.inspect.observed.ObservedFlow;

/** A controller's flows and network at one moment, and their descriptions. Any one thread at a time may use it. */
final class SchedulerSnapshot {
    final Network network;

    private final long nowNanos;
    private final long idleNanos;
    private final Function<String, String> displayNames;
    private final List<FlowStatus> plans;
    private final List<ObservedFlow> observed;
    private final List<ShardShare> others;
    private final Function<String, String> schedulers;

    // Worked out when first needed, which is seldom on the scheduler's thread.
    private Map<FlowKey, ShownFlow> flows;
    private Map<Link, List<FlowStatus>> plansByLink;
    private Map<Link, Long> fastestBps;
    private Map<Link, Long> totalBps;

    /** Call it on the scheduler's thread. */
    SchedulerSnapshot(InspectedState subject) {
        plans = subject.scheduler.flows();
        observed = subject.observed.flows.all();
        network = subject.scheduler.network();
        idleNanos = subject.scheduler.settings().idleNanos();
        nowNanos = subject.nowNanos;
        displayNames = subject.displayNames;
        others = subject.others;
        schedulers = subject.schedulers();
    }

    /** The path's hosts and switches, in order. */
    static List<String> nodesOf(Path path, Function<String, String> displayNames) {
        return Stream.concat(
                        Stream.of(path.links().get(0).from()),
                        path.links().stream().map(Link::to))
                .map(displayNames)
                .collect(Collectors.toList());
    }

    static <T extends LinkRef> T describe(Link link, Function<String, String> displayNames, T ref) {
        ref.from = displayNames.apply(link.from());
        ref.fromNode = link.from();
        ref.fromPort = link.fromPort();
        ref.to = displayNames.apply(link.to());
        ref.toNode = link.to();
        ref.toPort = link.toPort();
        ref.rateBps = link.rateBps();
        return ref;
    }

    /** How a sentence names a flow. */
    static String label(ObservedFlow flow) {
        return flow.name().isEmpty() ? FlowIdText.of(flow.report().key()) : "'" + flow.name() + "'";
    }

    /** Those that have not ended, oldest first. */
    List<ShownFlow> flows() {
        return new ArrayList<>(byKey().values());
    }

    /** Of all the shards. */
    List<FlowStatus> plans() {
        return others.isEmpty()
                ? plans
                : byKey().values().stream()
                        .map(flow -> flow.plan)
                        .filter(Objects::nonNull)
                        .collect(Collectors.toList());
    }

    int ownPlans() {
        return plans.size();
    }

    /**
     * Call it on the scheduler's thread. In a cluster a link's flows are put in the order of their virtual deadlines.
     */
    List<ScheduleSlot<FlowStatus>> queue(Link link, Scheduler scheduler) {
        if (scheduler.shards().members().shards() == 1) {
            return scheduler.queue(link);
        }
        if (plansByLink == null) {
            plansByLink = new HashMap<>();
            byKey().values()
                    .forEach(flow -> flow.links()
                            .forEach(hop -> plansByLink
                                    .computeIfAbsent(hop, any -> new ArrayList<>())
                                    .add(flow.plan)));
        }
        return FlowStatus.queue(plansByLink.getOrDefault(link, List.of()), link.rateBps(), nowNanos);
    }

    ShownFlow shown(FlowStatus plan) {
        return byKey().get(plan.report().key());
    }

    FlowState stateOf(ShownFlow flow) {
        measureLinks();
        return flow.state(fastestBps, totalBps);
    }

    String displayName(String node) {
        return displayNames.apply(node);
    }

    /** The flow with this id, or else the only one with this name or this source address and port. */
    ShownFlow find(String text) {
        List<ShownFlow> found = FlowIdText.parse(text)
                .map(key -> Stream.ofNullable(byKey().get(key)))
                .orElseGet(() -> byKey().values().stream().filter(flow -> isCalled(flow, text)))
                .collect(Collectors.toList());
        if (found.isEmpty()) {
            throw new QueryRefusal(QueryRefusal.NOT_FOUND, "no flow is known as '" + text + "'; it may have ended");
        }
        if (found.size() > 1) {
            String example = FlowIdText.of(found.get(0).report().key());
            throw new QueryRefusal(
                    QueryRefusal.BAD_QUERY,
                    found.size() + " flows are known as '" + text + "'; give an id, such as " + example);
        }
        return found.get(0);
    }

    <T extends FlowRef> T identify(ShownFlow flow, T ref) {
        ref.id = FlowIdText.of(flow.report().key());
        ref.name = flow.seen.name();
        ref.state = AnswerJson.word(stateOf(flow));
        return ref;
    }

    <T extends FlowRow> T describe(ShownFlow flow, T row) {
        FlowReport report = flow.report();
        row.source = displayName(report.source());
        row.destination = displayName(report.destination());
        row.scheduler = schedulers.apply(report.source());
        row.sizeBytes = report.sizeBytes();
        row.remainingBytes = report.remainingBytes();
        row.ageNanos = nowNanos - flow.seen.arrivalNanos();
        row.deadlineNanos = report.deadlineNanos() == 0 ? null : Long.valueOf(report.deadlineNanos());
        row.demoted = flow.seen.isDemoted();
        flow.measuredBps().ifPresent(rateBps -> row.measuredBps = rateBps);
        row.reportedAgoNanos = Math.max(0, nowNanos - flow.seen.heardNanos());
        flow.seen.movedNanos().ifPresent(atNanos -> row.movedAgoNanos = Math.max(0, nowNanos - atNanos));
        row.plannedState = AnswerJson.word(flow.plannedState);
        row.path = flow.links().isEmpty() ? List.of() : nodesOf(flow.plan.path().orElseThrow(), displayNames);
        if (flow.plannedState.isPlanned()) {
            row.rank = AnswerJson.word(flow.plan.rank());
            row.expansionRatio = AnswerJson.finite(flow.plannedRatio());
            row.virtualDeadlineNanos = fromNow(flow.plan.virtualDeadlineNanos());
            row.asrBps = flow.plan.asrBps();
            row.esrBps = flow.plan.esrBps();
        }
        return identify(flow, row);
    }

    <T extends LinkRef> T describe(Link link, T ref) {
        return describe(link, displayNames, ref);
    }

    /** With its use: what its port has counted, or else the sum of its flows' measured rates. */
    <T extends MeasuredLink> T describe(Link link, OptionalLong countedBps, T row) {
        measureLinks();
        row.measuredBps = countedBps.orElse(totalBps.getOrDefault(link, 0L));
        row.measuredBy = countedBps.isPresent() ? MeasuredLink.BY_COUNTER : MeasuredLink.BY_FLOWS;
        return describe(link, row);
    }

    long fromNow(long atNanos) {
        return Math.max(0, atNanos - nowNanos);
    }

    private Map<FlowKey, ShownFlow> byKey() {
        if (flows == null) {
            Map<FlowKey, FlowStatus> planned = new HashMap<>();
            plans.forEach(plan -> planned.put(plan.report().key(), plan));
            flows = new LinkedHashMap<>();
            for (ObservedFlow flow : observed) {
                FlowKey key = flow.report().key();
                flows.put(key, new ShownFlow(flow, planned.get(key), nowNanos - flow.heardNanos() > idleNanos));
            }
            Map<Long, Link> linkById = new HashMap<>();
            if (!others.isEmpty()) {
                network.links().forEach(link -> linkById.put(link.id(), link));
            }
            // Two shards have a flow for a moment when it passes from one to the other.
            others.stream()
                    .flatMap(other -> other.flows.stream())
                    .map(flow -> flow.shown(linkById, idleNanos, nowNanos))
                    .forEach(flow -> flows.merge(
                            flow.report().key(),
                            flow,
                            BinaryOperator.maxBy(Comparator.comparingLong(each -> each.seen.heardNanos()))));
        }
        return flows;
    }

    private void measureLinks() {
        if (fastestBps == null) {
            fastestBps = new HashMap<>();
            totalBps = new HashMap<>();
            for (ShownFlow flow : byKey().values()) {
                long rateBps = flow.measuredBps().orElse(0);
                for (Link link : flow.links()) {
                    fastestBps.merge(link, rateBps, Math::max);
                    totalBps.merge(link, rateBps, (sum, more) -> Math.max(sum, sum + more));
                }
            }
        }
    }

    private static boolean isCalled(ShownFlow flow, String text) {
        return !text.isEmpty()
                && (flow.seen.name().equals(text)
                        || FlowIdText.of(flow.report().key()).startsWith(text + "-"));
    }
}
