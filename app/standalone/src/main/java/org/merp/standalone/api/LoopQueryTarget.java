package org.merp.standalone.api;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.merp.control.loop.ControlLoop;
import org.merp.control.loop.ControlPlane;
import org.merp.inspect.InspectedState;
import org.merp.inspect.QueryTarget;

/**
 * Has the embedded controller's loop answer queries.
 *
 * @param hostNames by their addresses. Other hosts, and switches, go by their own names
 */
public record LoopQueryTarget(ControlLoop loop, Map<String, String> hostNames) implements QueryTarget {
    private static final String LEADER = "embedded";

    InspectedState subject(ControlPlane controller) {
        return controller.subject(LEADER, hostNames);
    }

    @Override
    public CompletableFuture<String> ask(String query) {
        return loop.inspect(query, LEADER, hostNames);
    }
}
