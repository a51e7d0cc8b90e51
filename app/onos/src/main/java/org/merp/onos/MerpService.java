package org.merp.onos;

import java.util.concurrent.CompletableFuture;

/** The scheduler, as any node of the cluster sees it. */
public interface MerpService {
    /**
     * Has the shards answer a query, each between two of its plans. It never blocks, and always completes with JSON: a
     * refusal's if the query is bad, or if this node has no answer within five seconds.
     */
    CompletableFuture<String> ask(String query);
}
