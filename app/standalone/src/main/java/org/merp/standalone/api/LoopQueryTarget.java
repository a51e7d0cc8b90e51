package org.merp.standalone.api;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.merp.control.loop.ControlLoop;
import org.merp.control.loop.ControlPlane;
import org.merp.inspect.InspectedState;
import org.merp.inspect.QueryTarget;

/** Has the embedded controller's loop answer queries. Its hosts and switches go by their own names. */
public record LoopQueryTarget(ControlLoop loop) implements QueryTarget {
    private static final String LEADER = "embedded";

    static InspectedState subject(ControlPlane controller) {
        return controller.subject(LEADER, Map.of());
    }

    @Override
    public CompletableFuture<String> ask(String query) {
        return loop.inspect(query, LEADER, Map.of());
    }
}
