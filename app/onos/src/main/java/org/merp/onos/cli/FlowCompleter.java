package org.merp.onos.cli;

import java.util.stream.Stream;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.merp.inspect.Query;
import org.merp.inspect.QueryTarget;
import org.merp.inspect.answer.FlowsAnswer;

/** Completes flow ids. Names are the senders' text, which has no place on a command line. */
@Service
public final class FlowCompleter extends QueryCompleter {
    @Override
    Stream<String> words(QueryTarget cluster) {
        return cluster.answer(Query.of("flows").with("limit", MOST_ROWS), FlowsAnswer.class).flows.stream()
                .map(flow -> flow.id);
    }
}
