package org.merp.inspect;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.merp.core.flow.Rank;
import org.merp.core.network.Link;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.scheduler.FlowStatus;
import org.merp.inspect.answer.FlowAnswer;
import org.merp.inspect.answer.FlowRef;
import org.merp.inspect.answer.LinkRef;

/** The answer for one flow: its place in the queue of each link on its path, and why it waits. Single use. */
final class FlowHops {
    private final SchedulerSnapshot snapshot;
    private final ShownFlow flow;
    private final Map<Link, List<ScheduleSlot<FlowStatus>>> queues = new LinkedHashMap<>();
    private final Map<Link, OptionalLong> countedBps = new HashMap<>();

    // Of the links that another flow is sending on, the one that would finish this flow last.
    private Link blockedLink;
    private ShownFlow blocker;
    private long blockedUntilNanos = Long.MIN_VALUE;
    private boolean queuedBehindOthers;

    private FlowHops(Query query, InspectedState subject) {
        snapshot = new SchedulerSnapshot(subject);
        flow = snapshot.find(query.flowId());
        for (Link link : flow.links()) {
            queues.put(link, snapshot.queue(link, subject.scheduler));
            countedBps.put(link, subject.observed.ports.rateBps(link, subject.nowNanos));
        }
    }

    static Supplier<FlowAnswer> capture(Query query, InspectedState subject) {
        query.allow();
        return new FlowHops(query, subject)::answer;
    }

    private FlowAnswer answer() {
        FlowAnswer answer = snapshot.describe(flow, new FlowAnswer());
        queues.forEach((link, queue) -> {
            for (int place = 0; place < queue.size(); place++) {
                if (queue.get(place).flow().report().key().equals(flow.report().key())) {
                    answer.hops.add(hop(link, queue, place));
                }
            }
        });
        if (blocker != null) {
            answer.blocker = snapshot.identify(blocker, new FlowAnswer.Blocker());
            answer.blocker.link = snapshot.describe(blockedLink, new LinkRef());
        }
        answer.why = why();
        return answer;
    }

    private FlowAnswer.Hop hop(Link link, List<ScheduleSlot<FlowStatus>> queue, int place) {
        ScheduleSlot<FlowStatus> slot = queue.get(place);
        FlowAnswer.Hop hop = snapshot.describe(link, countedBps.get(link), new FlowAnswer.Hop());
        hop.flows = queue.size();
        hop.place = place + 1;
        hop.rank = AnswerJson.word(Rank.behind(place));
        hop.virtualDeadlineNanos = snapshot.fromNow(slot.virtualDeadlineNanos());
        hop.expansionRatio = AnswerJson.finite(slot.expansionRatio());
        if (place > 0) {
            hop.ahead = snapshot.identify(snapshot.shown(queue.get(place - 1).flow()), new FlowRef());
            queuedBehindOthers = true;
        }
        if (snapshot.stateOf(flow) == FlowState.WAITING && slot.virtualDeadlineNanos() > blockedUntilNanos) {
            queue.stream()
                    .map(other -> snapshot.shown(other.flow()))
                    .filter(other -> snapshot.stateOf(other) == FlowState.SENDING)
                    .max(Comparator.comparingLong(other -> other.measuredBps().orElse(0)))
                    .ifPresent(sender -> {
                        blocker = sender;
                        blockedLink = link;
                        blockedUntilNanos = slot.virtualDeadlineNanos();
                    });
        }
        return hop;
    }

    private String why() {
        switch (snapshot.stateOf(flow)) {
            case SENDING:
                if (flow.plannedState == FlowState.WAITING) {
                    return "It is sending, although the plan has it wait: the switches find room for it.";
                }
                return queuedBehindOthers
                        ? "It is sending: the flows ahead of it are held up elsewhere, or leave room for it."
                        : "It is sending: it is first on every link.";
            case WAITING:
                return whyItWaits();
            case GIVEN_UP:
                return "It was given up: it cannot meet its deadline.";
            case SILENT:
                return isCutOff()
                        ? "It is silent and cut off: no path joins its hosts. It has not said that it has ended."
                        : "It is silent: its reports have stopped, but it has not said that it has ended.";
            default:
                return isCutOff()
                        ? "It is cut off: no path joins its hosts."
                        : "It runs unscheduled: it is not planned yet, or a link's table is full.";
        }
    }

    private String whyItWaits() {
        if (flow.seen.isDemoted()) {
            return "It waits behind all others: its sender's reports were not true.";
        }
        if (blocker != null) {
            return "It waits for " + SchedulerSnapshot.label(blocker.seen) + ", which is sending on "
                    + snapshot.displayName(blockedLink.from()) + " > " + snapshot.displayName(blockedLink.to()) + ".";
        }
        return flow.measuredBps().isEmpty()
                ? "It waits for the next plan: no flow is sending on its links."
                : "It waits, but for no flow that is shown: short flows, other traffic, loss or its receiver hold it"
                        + " up.";
    }

    private boolean isCutOff() {
        return snapshot.network
                .nextHops(flow.report().source(), flow.report().destination())
                .isEmpty();
    }
}
