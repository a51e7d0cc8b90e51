package org.merp.inspect;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.merp.core.network.Link;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.scheduler.FlowStatus;
import org.merp.inspect.answer.LinksAnswer;

/** The answer to {@code links}: the queues of the busy links or of all, longest first, or of one flow's path. */
final class LinkListing {
    private static final int DEFAULT_LIMIT = 50;
    private static final int MOST_LIMIT = 200;
    private static final int MOST_SLOTS = 32;

    private LinkListing() {}

    /** The page is chosen at once, so that only its links' queues are copied. */
    static Supplier<LinksAnswer> capture(Query query, InspectedState subject) {
        query.allow("flow", "all", "offset", "limit");
        Paging paging = new Paging(query, DEFAULT_LIMIT, MOST_LIMIT);
        SchedulerSnapshot snapshot = new SchedulerSnapshot(subject);
        String flow = query.text("flow");
        LinksAnswer answer = new LinksAnswer();
        Map<Link, List<ScheduleSlot<FlowStatus>>> queues = new LinkedHashMap<>();
        Map<Link, OptionalLong> countedBps = new HashMap<>();
        boolean all = query.flag("all");
        for (Link link : paging.cut(
                flow.isEmpty()
                        ? longestFirst(snapshot, all)
                        : snapshot.find(flow).links(),
                answer)) {
            queues.put(link, snapshot.queue(link, subject.scheduler));
            countedBps.put(link, subject.observed.ports.rateBps(link, subject.nowNanos));
        }
        return () -> {
            queues.forEach((link, queue) -> answer.links.add(row(link, countedBps.get(link), queue, snapshot)));
            return answer;
        };
    }

    private static List<Link> longestFirst(SchedulerSnapshot snapshot, boolean idleToo) {
        Map<Link, Integer> counts = new HashMap<>();
        for (FlowStatus flow : snapshot.plans()) {
            flow.path().ifPresent(path -> path.links().forEach(link -> counts.merge(link, 1, Integer::sum)));
        }
        return snapshot.network.links().stream()
                .filter(link -> idleToo || counts.containsKey(link))
                .sorted(Comparator.comparingInt(link -> -counts.getOrDefault(link, 0)))
                .collect(Collectors.toList());
    }

    private static LinksAnswer.LinkRow row(
            Link link, OptionalLong countedBps, List<ScheduleSlot<FlowStatus>> queue, SchedulerSnapshot snapshot) {
        LinksAnswer.LinkRow row = snapshot.describe(link, countedBps, new LinksAnswer.LinkRow());
        row.flows = queue.size();
        row.backlogBytes =
                queue.stream().mapToLong(slot -> slot.flow().remainingBytes()).sum();
        row.drainNanos = Math.round(link.transmitNanos((double) row.backlogBytes));
        row.worstRatio = AnswerJson.finite(
                queue.stream().mapToDouble(ScheduleSlot::expansionRatio).max().orElse(Double.NaN));
        for (ScheduleSlot<FlowStatus> slot : queue.subList(0, Math.min(queue.size(), MOST_SLOTS))) {
            long sendNanos = Math.round(link.transmitNanos((double) slot.flow().remainingBytes()));
            LinksAnswer.QueuedFlow queued =
                    snapshot.identify(snapshot.shown(slot.flow()), new LinksAnswer.QueuedFlow());
            queued.startNanos = snapshot.fromNow(slot.virtualDeadlineNanos() - sendNanos);
            queued.virtualDeadlineNanos = snapshot.fromNow(slot.virtualDeadlineNanos());
            queued.expansionRatio = AnswerJson.finite(slot.expansionRatio());
            row.queue.add(queued);
        }
        return row;
    }
}
