package org.merp.onos.cli;

import java.util.stream.Stream;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.merp.inspect.Query;
import org.merp.inspect.QueryTarget;
import org.merp.inspect.answer.TopologyAnswer;

/** Completes the names and addresses of hosts. */
@Service
public final class HostCompleter extends QueryCompleter {
    @Override
    Stream<String> words(QueryTarget cluster) {
        return cluster.answer(Query.of("topology").with("limit", MOST_ROWS), TopologyAnswer.class).nodes.stream()
                .filter(node -> node.host)
                .flatMap(node -> Stream.of(node.name, node.node));
    }
}
