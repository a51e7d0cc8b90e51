package org.merp.inspect;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;

/** Why a query has no answer. It travels as JSON too, so it reaches the asker from whichever node refused. */
public final class QueryRefusal extends RuntimeException {
    public static final int BAD_QUERY = 400;
    public static final int NOT_FOUND = 404;
    public static final int UNAVAILABLE = 503;

    private static final long serialVersionUID = 1;

    private final int status;

    /** The status is HTTP's. */
    public QueryRefusal(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    /** The refusal that an answer holds, if it is one. */
    public static Optional<QueryRefusal> in(JsonNode answer) {
        return Optional.ofNullable(answer.get("error"))
                .map(error -> new QueryRefusal(answer.path("status").asInt(), error.asText()));
    }

    public int status() {
        return status;
    }

    public String json() {
        return AnswerJson.write(AnswerJson.answer().put("error", getMessage()).put("status", status));
    }
}
