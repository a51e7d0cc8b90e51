package org.merp.cli.controller;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.merp.inspect.Query;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code merp stats}: shows a running controller's figures. */
@Command(
        name = "stats",
        description = "Show a running controller's counts, deadlines met, latency and settings.",
        footer = {"%nExample:", "  merp stats --json"})
public final class StatsCommand implements Callable<Integer> {

    @Mixin
    private final InspectionOptions inspection = new InspectionOptions();

    @Override
    public Integer call() throws IOException {
        return inspection.show(Query.of("stats"));
    }
}
