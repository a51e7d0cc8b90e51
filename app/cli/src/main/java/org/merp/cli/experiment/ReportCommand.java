package org.merp.cli.experiment;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.merp.experiment.report.ResultTable;
import org.merp.experiment.result.Results;
import org.merp.experiment.store.ResultFolder;
import org.merp.text.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code merp report}: rebuilds the page of stored results. */
@Command(
        name = "report",
        description = "Print the table of stored results, and rebuild their report.html.",
        footer = {"%nExample:", "  merp sim --scheme merp,pfabric --out results", "  merp report results"})
public final class ReportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The --out folder of an earlier run.")
    private Path folder;

    @Override
    public Integer call() throws IOException {
        Results results = ResultFolder.read(folder);
        Path page = ResultFolder.writeReport(folder, results);
        spec.commandLine().getOut().println(ResultTable.render(results) + "\nReport: " + UserText.printable(page));
        return 0;
    }
}
