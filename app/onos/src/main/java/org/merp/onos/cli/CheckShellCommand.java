package org.merp.onos.cli;

import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.merp.inspect.Query;

/** {@code merp:check}. */
@Service
@Command(
        scope = "merp",
        name = "check",
        description = "Names what stops or spoils MERP's scheduling, and the cure",
        detailedDescription = "Example: merp:check --json")
public final class CheckShellCommand extends QueryShellCommand {

    @Override
    Query query() {
        return Query.of("check");
    }
}
