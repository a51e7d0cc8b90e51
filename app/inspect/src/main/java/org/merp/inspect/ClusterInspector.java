package org.merp.inspect;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.merp.inspect.answer.CheckAnswer;
import org.merp.inspect.answer.EndedAnswer;
import org.merp.inspect.answer.EventsAnswer;
import org.merp.inspect.answer.StatsAnswer;

/**
 * Answers for a whole cluster of shards. The node that is asked gets a share from each of the others, and joins them to
 * what it knows itself. Each flow is counted by its sender's shard alone.
 */
public final class ClusterInspector {
    private static final Set<String> OF_FLOWS = Set.of("flows", "flow", "links", "stats");
    private static final Set<String> OF_ANSWERS = Set.of("stats", "ended", "events", "check");

    private ClusterInspector() {}

    /** Whether other shards have anything to add to a query. */
    public static boolean needsShares(String query) {
        try {
            String topic = Query.parse(query).topic();
            return OF_FLOWS.contains(topic) || OF_ANSWERS.contains(topic);
        } catch (QueryRefusal refusal) {
            return false;
        }
    }

    /** This shard's share, as {@link Inspector#capture} gives an answer. The query must need one. */
    public static Supplier<String> share(String text, InspectedState subject) {
        Query query = Query.parse(text);
        ShardShare share = new ShardShare();
        share.node = subject.self;
        Optional<SchedulerSnapshot> snapshot =
                OF_FLOWS.contains(query.topic()) ? Optional.of(new SchedulerSnapshot(subject)) : Optional.empty();
        Runnable answer = capture(query, subject, share);
        return () -> {
            snapshot.ifPresent(
                    own -> own.flows().forEach(flow -> share.flows.add(SharedFlow.of(flow, subject.nowNanos))));
            answer.run();
            return AnswerJson.write(AnswerJson.answer().setAll(AnswerJson.tree(share)));
        };
    }

    /**
     * As {@link Inspector#capture}, for the cluster. It names the nodes whose shares did not come.
     */
    public static Supplier<String> capture(String query, InspectedState subject, Shares shares) {
        subject.others.addAll(shares.read);
        Supplier<String> answer = Inspector.capture(query, subject);
        return shares.unanswered.isEmpty() ? answer : () -> naming(answer.get(), shares.unanswered);
    }

    private static Runnable capture(Query query, InspectedState subject, ShardShare share) {
        try {
            switch (query.topic()) {
                case "stats":
                    Supplier<StatsAnswer> stats = ControllerStats.capture(query, subject);
                    return () -> share.stats = stats.get();
                case "ended":
                    Supplier<EndedAnswer> ended = EndedListing.capture(EndedListing.upToItsPage(query), subject);
                    return () -> share.ended = ended.get();
                case "events":
                    Supplier<EventsAnswer> events =
                            EventListing.capture(Query.of("events").with("limit", EventListing.MOST_LIMIT), subject);
                    return () -> share.events = events.get();
                case "check":
                    Supplier<CheckAnswer> check = ProblemListing.capture(query, subject);
                    return () -> share.check = check.get();
                default:
                    return () -> {};
            }
        } catch (QueryRefusal refusedByTheAskerToo) {
            return () -> {};
        }
    }

    private static String naming(String answer, List<String> unanswered) {
        try {
            ObjectNode json = (ObjectNode) AnswerJson.read(answer);
            unanswered.forEach(json.putArray("unanswered")::add);
            return AnswerJson.write(json);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** The other shards' replies to one query. Reading them takes time, so do it off the scheduler's thread. */
    public static final class Shares {
        private final List<ShardShare> read = new ArrayList<>();
        private final List<String> unanswered = new ArrayList<>();

        /** The reply is empty if none came. */
        public void add(String node, String reply) {
            try {
                JsonNode json = AnswerJson.read(reply);
                if (json.has("node")) {
                    read.add(AnswerJson.bind(json, ShardShare.class));
                } else {
                    unanswered.add(node);
                }
            } catch (IOException | IllegalArgumentException noneOrOfAnotherVersion) {
                unanswered.add(node);
            }
        }
    }
}
