package org.merp.inspect;

import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.merp.core.network.Path;
import org.merp.inspect.answer.EventsAnswer;
import org.merp.inspect.answer.LinkRef;
import org.merp.inspect.observed.EventLog;
import org.merp.inspect.observed.NetworkEvent;

/** The answer to {@code events}, the latest first. */
final class EventListing {
    private static final int DEFAULT_LIMIT = 200;

    static final int MOST_LIMIT = 2 * EventLog.MOST_OF_EACH;

    private EventListing() {}

    static Supplier<EventsAnswer> capture(Query query, InspectedState subject) {
        query.allow("offset", "limit");
        Paging paging = new Paging(query, DEFAULT_LIMIT, MOST_LIMIT);
        List<NetworkEvent> events = subject.observed.events.newestFirst();
        return () -> {
            EventsAnswer answer = new EventsAnswer();
            List<EventsAnswer.EventRow> rows =
                    events.stream().map(event -> row(event, subject)).collect(Collectors.toList());
            // Every node sees each link fail.
            subject.others.forEach(other ->
                    other.events.events.stream().filter(row -> row.link == null).forEach(rows::add));
            rows.sort(Comparator.comparingLong(row -> row.agoNanos));
            answer.events.addAll(paging.cut(rows, answer));
            return answer;
        };
    }

    private static EventsAnswer.EventRow row(NetworkEvent event, InspectedState subject) {
        EventsAnswer.EventRow row = new EventsAnswer.EventRow();
        row.number = event.number * subject.shardNames.size() + Math.max(0, subject.shardNames.indexOf(subject.self));
        row.kind = AnswerJson.word(event.kind);
        row.time = AnswerJson.time(event.time);
        row.agoNanos = Math.max(0, subject.nowNanos - event.atNanos);
        if (event.link != null) {
            row.link = SchedulerSnapshot.describe(event.link, subject.displayNames, new LinkRef());
        }
        if (event.flow != null) {
            row.flow = FlowIdText.of(event.flow.report().key());
        }
        row.text = text(event, row.link, subject);
        return row;
    }

    private static String text(NetworkEvent event, LinkRef link, InspectedState subject) {
        switch (event.kind) {
            case NEW_LEADER:
                return "The controller '" + subject.self + "' began to schedule"
                        + (subject.shardNames.size() > 1
                                ? " a share of the switches. It knows nothing of their past."
                                : ". It knows nothing earlier.");
            case LINK_DOWN:
                return "The link between " + link.from + " and " + link.to + " went down.";
            case LINK_UP:
                return "The link between " + link.from + " and " + link.to + " came back.";
            case FLOW_MOVED:
                return SchedulerSnapshot.label(event.flow) + " moved from "
                        + text(event.flow.lastPath().orElseThrow(), subject) + " to " + text(event.path, subject) + ".";
            case FLOW_DEMOTED:
                return SchedulerSnapshot.label(event.flow)
                        + " was put behind all others: its sender's reports were not true.";
            default:
                return SchedulerSnapshot.label(event.flow) + " was given up: it cannot meet its deadline.";
        }
    }

    private static String text(Path path, InspectedState subject) {
        return String.join(">", SchedulerSnapshot.nodesOf(path, subject.displayNames));
    }
}
