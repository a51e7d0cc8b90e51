package org.merp.cli.experiment;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.merp.experiment.report.SweepReport;
import org.merp.experiment.result.SweepResults;
import org.merp.experiment.store.ResultFolder;
import org.merp.experiment.store.SweepFolder;
import org.merp.text.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code merp report}: rebuilds the page of stored results. */
@Command(
        name = "report",
        description = "Print the table of stored results, and rebuild their report.html and figures.",
        footer = {"%nExample:", "  merp sim --scheme merp,pfabric --out results", "  merp report results"})
public final class ReportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The --out folder of an earlier run.")
    private Path folder;

    @Override
    public Integer call() throws IOException {
        boolean sweep = SweepFolder.holdsSweep(folder);
        SweepResults results = sweep ? SweepFolder.read(folder) : new SweepResults(List.of(ResultFolder.read(folder)));
        Path page = sweep
                ? SweepFolder.writeReports(folder, results)
                : ResultFolder.writeReport(folder, results.points().get(0));
        spec.commandLine().getOut().println(SweepReport.render(results) + "\nReport: " + UserText.printable(page));
        return 0;
    }
}
