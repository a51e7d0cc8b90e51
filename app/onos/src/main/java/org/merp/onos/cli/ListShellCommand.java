package org.merp.onos.cli;

import org.apache.karaf.shell.api.action.Option;
import org.merp.inspect.Query;

/** A command whose answer is a list, of which it shows a part. */
abstract class ListShellCommand extends QueryShellCommand {
    @Option(name = "--offset", description = "Skip so many rows")
    private String offset;

    @Option(name = "--limit", description = "Show at most so many rows")
    private String limit;

    abstract Query list();

    @Override
    Query query() {
        return list().with("offset", offset).with("limit", limit);
    }
}
