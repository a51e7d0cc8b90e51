package org.merp.cli.controller;

import org.merp.inspect.Query;
import picocli.CommandLine.Option;

/** Which part of a long list to show. */
final class PagingOptions {
    @Option(names = "--offset", paramLabel = "ROWS", description = "Skip so many rows.")
    private Integer offset;

    @Option(names = "--limit", paramLabel = "ROWS", description = "Show at most so many rows.")
    private Integer limit;

    Query of(Query query) {
        return query.with("offset", offset).with("limit", limit);
    }
}
