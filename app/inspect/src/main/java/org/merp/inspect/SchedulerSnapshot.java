package org.merp.inspect;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.scheduler.FlowStatus;
import org.merp.inspect.answer.FlowRef;
import org.merp.inspect.answer.FlowRow;
import org.merp.inspect.answer.LinkRef;

/** A scheduler's flows and network at one moment, and their descriptions. Any thread may use it. */
final class SchedulerSnapshot {
    final List<FlowStatus> flows;
    final Network network;

    private final long nowNanos;
    private final Map<FlowKey, String> names = new HashMap<>();
    private final Function<String, String> displayNames;

    /** Call it on the scheduler's thread. */
    SchedulerSnapshot(InspectedState subject) {
        flows = subject.scheduler.flows();
        network = subject.scheduler.network();
        nowNanos = subject.nowNanos;
        displayNames = subject.displayNames;
        flows.forEach(flow -> names.put(
                flow.report().key(), subject.flowNames.apply(flow.report().key())));
    }

    /** Empty while it is unscheduled. */
    static List<Link> linksOf(FlowStatus flow) {
        return flow.path().map(Path::links).orElse(List.of());
    }

    /** The path's hosts and switches, in order. */
    static List<String> nodesOf(Path path, Function<String, String> displayNames) {
        return Stream.concat(
                        Stream.of(path.links().get(0).from()),
                        path.links().stream().map(Link::to))
                .map(displayNames)
                .collect(Collectors.toList());
    }

    String nameOf(FlowStatus flow) {
        return names.get(flow.report().key());
    }

    String displayName(String node) {
        return displayNames.apply(node);
    }

    /** The flow with this id, or else the only one with this name or this source address and port. */
    FlowStatus find(String text) {
        List<FlowStatus> found = FlowIdText.parse(text)
                .map(key -> flows.stream().filter(flow -> flow.report().key().equals(key)))
                .orElseGet(() -> flows.stream().filter(flow -> isCalled(flow, text)))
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

    <T extends FlowRef> T identify(FlowStatus flow, T ref) {
        ref.id = FlowIdText.of(flow.report().key());
        ref.name = nameOf(flow);
        ref.state = AnswerJson.word(FlowState.of(flow));
        return ref;
    }

    <T extends FlowRow> T describe(FlowStatus flow, T row) {
        FlowReport report = flow.report();
        row.source = displayName(report.source());
        row.destination = displayName(report.destination());
        row.sizeBytes = report.sizeBytes();
        row.remainingBytes = flow.remainingBytes();
        row.ageNanos = nowNanos - flow.arrivalNanos();
        row.deadlineNanos = report.deadlineNanos() == 0 ? null : Long.valueOf(report.deadlineNanos());
        row.demoted = flow.isDemoted();
        row.path = flow.path().map(path -> nodesOf(path, displayNames)).orElse(List.of());
        if (FlowState.of(flow).isPlanned()) {
            row.rank = AnswerJson.word(flow.rank());
            row.expansionRatio = AnswerJson.finite(flow.expansionRatio());
            row.virtualDeadlineNanos = fromNow(flow.virtualDeadlineNanos());
            row.asrBps = flow.asrBps();
            row.esrBps = flow.esrBps();
        }
        return identify(flow, row);
    }

    <T extends LinkRef> T describe(Link link, T ref) {
        ref.from = displayName(link.from());
        ref.fromNode = link.from();
        ref.fromPort = link.fromPort();
        ref.to = displayName(link.to());
        ref.toNode = link.to();
        ref.toPort = link.toPort();
        ref.rateBps = link.rateBps();
        return ref;
    }

    long fromNow(long atNanos) {
        return Math.max(0, atNanos - nowNanos);
    }

    private boolean isCalled(FlowStatus flow, String text) {
        return !text.isEmpty()
                && (nameOf(flow).equals(text)
                        || FlowIdText.of(flow.report().key()).startsWith(text + "-"));
    }
}
