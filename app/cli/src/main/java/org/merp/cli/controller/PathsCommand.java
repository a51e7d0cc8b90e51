package org.merp.cli.controller;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.merp.inspect.Query;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code merp paths}: shows how a running controller would route a flow. */
@Command(
        name = "paths",
        description = "Show MEMR's two scores for each path that a new flow could take, best first.",
        footer = {"%nExample:", "  merp paths 10.0.0.1 10.0.0.15 20MB"})
public final class PathsCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "SRC", description = "The sending host's name or address.")
    private String source;

    @Parameters(index = "1", paramLabel = "DST", description = "The receiving host's.")
    private String destination;

    @Parameters(index = "2", paramLabel = "SIZE", description = "Such as 1500 or 150KB.")
    private String size;

    @Mixin
    private final PagingOptions page = new PagingOptions();

    @Mixin
    private final InspectionOptions inspection = new InspectionOptions();

    @Override
    public Integer call() throws IOException {
        return inspection.show(page.of(Query.paths(source, destination, size)));
    }
}
