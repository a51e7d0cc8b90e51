package org.merp.onos.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.merp.inspect.Query;

/** {@code merp:events}. */
@Service
@Command(
        scope = "merp",
        name = "events",
        description = "Lists what has happened to MERP's links, flows and leader, the latest first",
        detailedDescription = "Example: merp:events --limit 20")
public final class EventsShellCommand extends ListShellCommand {

    @Override
    Query list() {
        return Query.of("events");
    }
}
