package org.merp.onos.cli;

import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.merp.inspect.Query;

/** {@code merp:paths}. */
@Service
@Command(
        scope = "merp",
        name = "paths",
        description = "Shows MEMR's two scores for each path that a new flow could take",
        detailedDescription = "Example: merp:paths h1 h16 20MB")
public final class PathsShellCommand extends ListShellCommand {
    @Argument(index = 0, name = "src", description = "The sending host's name or address", required = true)
    @Completion(HostCompleter.class)
    private String source;

    @Argument(index = 1, name = "dst", description = "The receiving host's", required = true)
    @Completion(HostCompleter.class)
    private String destination;

    @Argument(index = 2, name = "size", description = "Such as 1500 or 150KB", required = true)
    private String size;

    @Override
    Query list() {
        return Query.paths(source, destination, size);
    }
}
