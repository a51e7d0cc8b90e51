package org.merp.inspect;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A way to put a query to the {@link Inspector}, wherever the scheduler runs. */
public interface QueryTarget {
    int TIMEOUT_SECONDS = 5;

    CompletableFuture<String> ask(String query);

    /** As {@link #answer(String)}, for a caller that reads the answer. */
    default <T> T answer(Query query, Class<T> type) {
        return AnswerJson.bind(answer(query.toString()), type);
    }

    /**
     * Waits for the answer.
     *
     * @throws QueryRefusal if the query is refused, or no scheduler answers in time
     */
    default JsonNode answer(String query) {
        try {
            JsonNode answer = AnswerJson.read(ask(query).get(TIMEOUT_SECONDS, TimeUnit.SECONDS));
            Optional<QueryRefusal> refusal = QueryRefusal.in(answer);
            if (refusal.isPresent()) {
                throw refusal.get();
            }
            return answer;
        } catch (TimeoutException late) {
            throw new QueryRefusal(
                    QueryRefusal.UNAVAILABLE, "the scheduler gave no answer in " + TIMEOUT_SECONDS + " s");
        } catch (ExecutionException | IOException failure) {
            Throwable cause = failure.getCause() == null ? failure : failure.getCause();
            String reason = cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
            throw new QueryRefusal(QueryRefusal.UNAVAILABLE, "the scheduler cannot answer: " + reason);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new QueryRefusal(QueryRefusal.UNAVAILABLE, "interrupted");
        }
    }
}
