package org.merp.cli.controller;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.merp.experiment.InputException;
import org.merp.inspect.Query;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code merp flows}: shows a running controller's flows, or one of them. */
@Command(
        name = "flows",
        description = "Show the flows that a running controller is scheduling. Short flows never reach it.",
        footer = {
            "%nExamples:",
            "  merp flows --watch",
            "  merp flows --sort=-ratio --limit 10",
            "  merp flows big.iso",
            "  merp flows --ended --match h3",
            "  merp flows --url http://localhost:8181"
        })
public final class FlowsCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "ID",
            description = "A flow's id or name: show its place on each link, and why it waits.")
    private String id;

    @Option(
            names = "--match",
            paramLabel = "TEXT",
            description = "Only flows with this in their name or state, or on this host, switch or link (A>B).")
    private String match;

    @Option(
            names = "--sort",
            paramLabel = "[-]FIGURE",
            description = "By age, size, left, rate, ratio or deadline; after a minus, greatest first (default: -age).")
    private String sort;

    @Option(names = "--ended", description = "Show the latest flows to have ended: outcome, completion time and ratio.")
    private boolean ended;

    @Mixin
    private final PagingOptions page = new PagingOptions();

    @Mixin
    private final InspectionOptions inspection = new InspectionOptions();

    @Override
    public Integer call() throws IOException {
        if (ended) {
            if (sort != null || (id != null && match != null)) {
                throw new InputException("--ended lists the latest first, and takes an ID or --match, but no --sort");
            }
            return inspection.show(page.of(Query.of("ended").with("match", id == null ? match : id)));
        }
        return inspection.show(
                id == null ? page.of(Query.of("flows").with("match", match).with("sort", sort)) : Query.flow(id));
    }
}
