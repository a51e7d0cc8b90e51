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
    @Option(name = "--match", description = "Only flows with this in their id, name, state or path")
    private String match;

    @Option(name = "--sort", description = "By age, size, left, ratio or deadline; after a minus, greatest first")
    private String sort;

    @Override
    Query list() {
        return Query.of("flows").with("match", match).with("sort", sort);
    }
}
