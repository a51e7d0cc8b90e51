package org.merp.onos.cli;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.inspect.QueryRefusal;
import org.merp.inspect.QueryTarget;
import org.merp.inspect.text.TextTables;
import org.onlab.osgi.ServiceNotFoundException;
import org.onosproject.cli.AbstractChoicesCompleter;

/** Offers words from a list that the cluster gives, and none if it does not answer. */
abstract class QueryCompleter extends AbstractChoicesCompleter {
    static final int MOST_ROWS = 2000;

    abstract Stream<String> words(QueryTarget cluster);

    @Override
    protected List<String> choices() {
        try {
            return words(QueryShellCommand.cluster()).map(TextTables::printable).collect(Collectors.toList());
        } catch (QueryRefusal | ServiceNotFoundException unanswered) {
            return List.of();
        }
    }
}
