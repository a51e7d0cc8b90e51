package org.merp.inspect;

import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.merp.inspect.answer.FlowRow;
import org.merp.inspect.answer.FlowsAnswer;

/** Answers {@code flows}. */
final class FlowListing {
    private static final int DEFAULT_LIMIT = 200;
    private static final int MOST_LIMIT = 2000;

    private FlowListing() {}

    static Supplier<FlowsAnswer> capture(Query query, InspectedState subject) {
        query.allow("match", "sort", "offset", "limit");
        Paging paging = new Paging(query, DEFAULT_LIMIT, MOST_LIMIT);
        Comparator<ShownFlow> order = FlowOrder.named(query.text("sort").isEmpty() ? "-age" : query.text("sort"));
        SchedulerSnapshot snapshot = new SchedulerSnapshot(subject);
        return () -> {
            FlowFilter filter = new FlowFilter(query.text("match"), snapshot.network, subject.displayNames);
            List<ShownFlow> flows = snapshot.flows().stream()
                    .filter(flow -> filter.passes(flow.seen, snapshot.stateOf(flow), flow.links()))
                    .sorted(order)
                    .collect(Collectors.toList());
            FlowsAnswer answer = new FlowsAnswer();
            paging.cut(flows, answer).forEach(flow -> answer.flows.add(snapshot.describe(flow, new FlowRow())));
            return answer;
        };
    }
}
