package org.merp.experiment.store;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.merp.experiment.result.Results;

/** The folder that gets an experiment's results. */
public final class ResultFolder {
    private final Path folder;

    private ResultFolder(Path folder) {
        this.folder = folder;
    }

    /** Call before a long run. */
    public static ResultFolder prepare(Path folder) throws IOException {
        Files.createDirectories(folder);
        return new ResultFolder(folder);
    }

    /** Writes the results. */
    public Path write(Results results) throws IOException {
        for (long seed : results.seeds()) {
            Path parent =
                    Files.createDirectories(results.seeds().size() == 1 ? folder : folder.resolve("seed-" + seed));
            try (Writer out = Files.newBufferedWriter(parent.resolve("flows.csv"))) {
                FlowsCsv.write(results.runsWith(seed), out);
            }
        }
        return folder.resolve("report.html");
    }
}
