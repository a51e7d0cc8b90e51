package org.merp.inspect;

import java.util.function.Supplier;

/** Answers questions about a running scheduler. The commands, REST, the metrics and the page all show its answers. */
public final class Inspector {
    private Inspector() {}

    /**
     * Call it on the scheduler's thread, where it changes nothing and only copies what the query needs.
     *
     * @param query the text of a {@link Query}
     * @return what filters, sorts and writes the JSON, on any thread. For a bad query that is a {@link QueryRefusal}
     */
    public static Supplier<String> capture(String query, InspectedState subject) {
        Supplier<?> answer;
        try {
            answer = capture(Query.parse(query), subject);
        } catch (QueryRefusal refusal) {
            return refusal::json;
        }
        return () -> AnswerJson.write(AnswerJson.answer().setAll(AnswerJson.tree(answer.get())));
    }

    private static Supplier<?> capture(Query query, InspectedState subject) {
        switch (query.topic()) {
            case "flows":
                return FlowListing.capture(query, subject);
            case "flow":
                return FlowHops.capture(query, subject);
            case "links":
                return LinkListing.capture(query, subject);
            case "paths":
                return PathListing.capture(query, subject);
            case "topology":
                return TopologyListing.capture(query, subject);
            case "stats":
                return ControllerStats.capture(query, subject);
            case "ended":
                return EndedListing.capture(query, subject);
            case "events":
                return EventListing.capture(query, subject);
            case "check":
                return ProblemListing.capture(query, subject);
            default:
                throw new QueryRefusal(QueryRefusal.NOT_FOUND, "there is no route '" + query.topic() + "'");
        }
    }
}
