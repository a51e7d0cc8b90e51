package org.merp.cli.testbed;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.merp.experiment.report.SweepReport;
import org.merp.experiment.result.SweepResults;
import org.merp.experiment.store.ResultFolder;
import org.merp.testbed.Testbed;
import org.merp.text.QuantityText;
import picocli.CommandLine;

/** Runs a testbed, or one for each point of a sweep, and tells the user what came of it. */
final class TestbedRunner {
    private static final int FAILURES_SHOWN = 10;

    private TestbedRunner() {}

    /**
     * @param caveat a sentence to show before the run, after it and in the report
     * @throws IOException also if a transfer failed, once the results are shown and written
     */
    static void run(List<Testbed> testbeds, Optional<String> caveat, CommandLine command) throws IOException {
        PrintWriter out = command.getOut();
        PrintWriter err = command.getErr();
        Optional<Path> path = testbeds.get(0).scenario().out();
        Optional<ResultFolder> folder =
                path.isEmpty() ? Optional.empty() : Optional.of(ResultFolder.prepare(path.get()));
        testbeds.stream()
                .flatMap(testbed -> testbed.scenario().notes().stream())
                .distinct()
                .forEach(err::println);
        caveat.ifPresent(err::println);
        List<Testbed.Findings> findings = new ArrayList<>();
        for (Testbed testbed : testbeds) {
            findings.add(testbed.run(err::println));
        }
        SweepResults results = new SweepResults(findings.stream()
                .map(point -> caveat.map(point.results()::withNote).orElse(point.results()))
                .toList());
        out.print(SweepReport.render(results));
        out.flush();
        if (folder.isPresent()) {
            out.println("Report: " + folder.get().write(results));
        }
        caveat.ifPresent(sentence -> err.println("warning: " + sentence));
        findings.stream()
                .flatMap(point -> point.warnings().stream())
                .forEach(sentence -> err.println("warning: " + sentence));
        List<String> failures =
                findings.stream().flatMap(point -> point.failures().stream()).toList();
        failures.stream().limit(FAILURES_SHOWN).forEach(err::println);
        if (!failures.isEmpty()) {
            throw new IOException(QuantityText.count(failures.size())
                    + (failures.size() == 1 ? " transfer" : " transfers") + " failed");
        }
    }
}
