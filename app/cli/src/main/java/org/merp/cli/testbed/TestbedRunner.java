package org.merp.cli.testbed;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.merp.experiment.report.ResultTable;
import org.merp.experiment.result.Results;
import org.merp.experiment.store.ResultFolder;
import org.merp.testbed.Testbed;
import org.merp.text.QuantityText;
import picocli.CommandLine;

/** Runs a testbed and tells the user what came of it. */
final class TestbedRunner {
    private static final int FAILURES_SHOWN = 10;

    private TestbedRunner() {}

    /**
     * @param caveat a sentence to show before the run, after it and in the report
     * @throws IOException also if a transfer failed, once the results are shown and written
     */
    static void run(Testbed testbed, Optional<String> caveat, CommandLine command) throws IOException {
        PrintWriter out = command.getOut();
        PrintWriter err = command.getErr();
        Optional<Path> path = testbed.scenario().out();
        Optional<ResultFolder> folder =
                path.isEmpty() ? Optional.empty() : Optional.of(ResultFolder.prepare(path.get()));
        testbed.scenario().notes().forEach(err::println);
        caveat.ifPresent(err::println);
        Testbed.Findings findings = testbed.run(err::println);
        Results results = caveat.map(findings.results()::withNote).orElse(findings.results());
        out.print(ResultTable.render(results));
        out.flush();
        if (folder.isPresent()) {
            out.println("Report: " + folder.get().write(results));
        }
        caveat.ifPresent(sentence -> err.println("warning: " + sentence));
        findings.warnings().forEach(sentence -> err.println("warning: " + sentence));
        List<String> failures = findings.failures();
        failures.stream().limit(FAILURES_SHOWN).forEach(err::println);
        if (!failures.isEmpty()) {
            throw new IOException(QuantityText.count(failures.size())
                    + (failures.size() == 1 ? " transfer" : " transfers") + " failed");
        }
    }
}
