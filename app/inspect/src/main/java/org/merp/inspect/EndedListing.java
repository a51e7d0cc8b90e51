package org.merp.inspect;

import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.inspect.answer.EndedAnswer;
import org.merp.inspect.observed.EndedFlow;
import org.merp.inspect.observed.FlowHistory;

/** The answer to {@code ended}: the flows that are over, the latest first. */
final class EndedListing {
    private static final int DEFAULT_LIMIT = 200;

    private EndedListing() {}

    static Supplier<EndedAnswer> capture(Query query, InspectedState subject) {
        query.allow("match", "offset", "limit");
        Paging paging = new Paging(query, DEFAULT_LIMIT, FlowHistory.MOST_FLOWS);
        List<EndedFlow> all = subject.observed.history.newestFirst();
        Network network = subject.scheduler.network();
        return () -> {
            FlowFilter filter = new FlowFilter(query.text("match"), network, subject.displayNames);
            List<EndedFlow> flows = all.stream()
                    .filter(ended -> filter.passes(
                            ended.flow,
                            ended.outcome,
                            ended.flow.lastPath().map(Path::links).orElse(List.of())))
                    .collect(Collectors.toList());
            EndedAnswer answer = new EndedAnswer();
            List<EndedAnswer.EndedRow> rows = flows.stream()
                    .limit(paging.end())
                    .map(ended -> row(ended, subject))
                    .collect(Collectors.toList());
            int total = flows.size();
            for (ShardShare other : subject.others) {
                rows.addAll(other.ended.flows);
                total += other.ended.total;
            }
            rows.sort(Comparator.comparingLong(row -> row.agoNanos));
            answer.flows.addAll(paging.cut(rows, answer));
            answer.total = total;
            return answer;
        };
    }

    /** The query for all that another shard could have on this one's page. */
    static Query upToItsPage(Query query) {
        long end = new Paging(query, DEFAULT_LIMIT, FlowHistory.MOST_FLOWS).end();
        return query.with("offset", 0).with("limit", Math.min(FlowHistory.MOST_FLOWS, end));
    }

    private static EndedAnswer.EndedRow row(EndedFlow ended, InspectedState subject) {
        FlowReport report = ended.flow.report();
        boolean delivered = ended.outcome.isDelivered();
        EndedAnswer.EndedRow row = new EndedAnswer.EndedRow();
        row.id = FlowIdText.of(report.key());
        row.name = ended.flow.name();
        row.outcome = AnswerJson.word(ended.outcome);
        row.source = subject.displayNames.apply(report.source());
        row.destination = subject.displayNames.apply(report.destination());
        row.sizeBytes = report.sizeBytes();
        row.remainingBytes = delivered ? 0 : report.remainingBytes();
        row.deadlineNanos = report.deadlineNanos() == 0 ? null : Long.valueOf(report.deadlineNanos());
        row.completionNanos = delivered ? Long.valueOf(report.ageNanos()) : null;
        row.expansionRatio = AnswerJson.finite(ended.expansionRatio());
        row.time = AnswerJson.time(ended.time);
        row.agoNanos = Math.max(0, subject.nowNanos - ended.atNanos);
        row.path = ended.flow
                .lastPath()
                .map(path -> SchedulerSnapshot.nodesOf(path, subject.displayNames))
                .orElse(List.of());
        return row;
    }
}
