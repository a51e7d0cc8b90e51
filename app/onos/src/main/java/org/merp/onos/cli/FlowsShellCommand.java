package org.merp.onos.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.merp.inspect.Query;

/** {@code merp:flows}. */
@Service
@Command(
        scope = "merp",
        name = "flows",
        description = "Lists the flows that MERP is scheduling",
        detailedDescription = "Example: merp:flows --match waiting")
public final class FlowsShellCommand extends ListShellCommand {
    @Option(
            name = "--match",
            description = "Only flows with this in their name or state, or on this host, switch or link")
    private String match;

    @Option(name = "--sort", description = "By age, size, left, rate, ratio or deadline; after a minus, greatest first")
    private String sort;

    @Option(name = "--ended", description = "The latest flows to have ended: outcome, completion time and ratio")
    private boolean ended;

    @Override
    Query list() {
        return Query.of(ended ? "ended" : "flows").with("match", match).with("sort", sort);
    }
}
