package org.merp.onos.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.merp.inspect.Query;

/** {@code merp:stats}. */
@Service
@Command(
        scope = "merp",
        name = "stats",
        description = "Shows MERP's leader, counts, deadlines met, latency and settings",
        detailedDescription = "Example: merp:stats --json")
public final class StatsShellCommand extends QueryShellCommand {

    @Override
    Query query() {
        return Query.of("stats");
    }
}
