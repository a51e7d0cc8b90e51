package org.merp.onos.cli;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.merp.inspect.Query;

/** {@code merp:flow}. */
@Service
@Command(
        scope = "merp",
        name = "flow",
        description = "Shows a flow's path, its place on each link, and why it waits",
        detailedDescription = "Example: merp:flow big.iso")
public final class FlowShellCommand extends QueryShellCommand {
    @Argument(name = "id", description = "The flow's id or name", required = true)
    @Completion(FlowCompleter.class)
    private String id;

    @Override
    Query query() {
        return Query.flow(id);
    }
}
