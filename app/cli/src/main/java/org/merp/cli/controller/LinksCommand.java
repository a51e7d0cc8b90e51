package org.merp.cli.controller;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.merp.inspect.Query;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code merp links}: shows the queues of a running controller's links. */
@Command(
        name = "links",
        description = "Show the links that have scheduled flows, and their measured use, longest queue first.",
        footer = {"%nExample:", "  merp links --watch"})
public final class LinksCommand implements Callable<Integer> {
    @Option(names = "--all", description = "Also the links that have no scheduled flow.")
    private boolean all;

    @Mixin
    private final PagingOptions page = new PagingOptions();

    @Mixin
    private final InspectionOptions inspection = new InspectionOptions();

    @Override
    public Integer call() throws IOException {
        return inspection.show(page.of(Query.of("links").with("all", all ? "true" : null)));
    }
}
