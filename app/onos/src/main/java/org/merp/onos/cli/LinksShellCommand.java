package org.merp.onos.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.merp.inspect.Query;

/** {@code merp:links}. */
@Service
@Command(
        scope = "merp",
        name = "links",
        description = "Lists the links that have scheduled flows, longest queue first",
        detailedDescription = "Example: merp:links --limit 10")
public final class LinksShellCommand extends ListShellCommand {

    @Override
    Query list() {
        return Query.of("links");
    }
}
