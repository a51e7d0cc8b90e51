package org.merp.cli.controller;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.merp.inspect.Query;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code merp events}: shows what has happened to a running controller's links and flows. */
@Command(
        name = "events",
        description = "Show what has happened, the latest first: links down and up, flows moved, demoted or given up,"
                + " and a new leader.",
        footer = {"%nExample:", "  merp events --limit 20 --watch"})
public final class EventsCommand implements Callable<Integer> {
    @Mixin
    private final PagingOptions page = new PagingOptions();

    @Mixin
    private final InspectionOptions inspection = new InspectionOptions();

    @Override
    public Integer call() throws IOException {
        return inspection.show(page.of(Query.of("events")));
    }
}
