package org.merp.onos.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.merp.inspect.Query;

/** {@code merp:links}. */
@Service
@Command(
        scope = "merp",
        name = "links",
        description = "Lists the links that have scheduled flows, and their measured use, longest queue first",
        detailedDescription = "Example: merp:links --limit 10")
public final class LinksShellCommand extends ListShellCommand {
    @Option(name = "--all", description = "Also the links that have no scheduled flow")
    private boolean all;

    @Override
    Query list() {
        return Query.of("links").with("all", all ? "true" : null);
    }
}
