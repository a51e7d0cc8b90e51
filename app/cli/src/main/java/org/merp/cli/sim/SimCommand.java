package org.merp.cli.sim;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.merp.cli.experiment.ExperimentOptions;
import org.merp.experiment.report.SweepReport;
import org.merp.experiment.result.SweepResults;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.store.ResultFolder;
import org.merp.sim.runner.BatchRunner;
import org.merp.text.UserText;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code merp sim}. */
@Command(
        name = "sim",
        description = "Compare schemes on one trace in the packet simulator.",
        footer = {
            "",
            "Schemes (default: merp,pfabric): merp, merp-paper, pfabric, homa, dcpim, swift, newreno, dctcp"
                    + " and rcp; for deadlines pdq,"
                    + " peq, mcp, d2tcp, d3 and d3-stateful; and the fluid references srpt, ps, vdg and optimal.",
            "",
            "Examples:",
            "  merp sim --workload pareto:2:150KB --load 0.8 --seed 1-5 --out results",
            "  merp sim --load 0.8 --deadline alone:2:10 --deadline-share 0.5 --scheme merp,pdq,peq",
            "  merp sim --topology fabric.yaml --load 0.3,0.5,0.9 --warm-up 0.2 --scheme merp,homa --out sweep",
            "  merp sim test-scenarios/incast.yaml --scheme merp,newreno"
        })
public final class SimCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private ExperimentOptions options;

    @Override
    public Integer call() throws IOException {
        simulate(withSchemes(options.scenario()), spec.commandLine());
        return 0;
    }

    /** Runs a scenario, prints its table, and writes its results if it has a folder for them. */
    public static void simulate(Scenario scenario, CommandLine line) throws IOException {
        PrintWriter out = line.getOut();
        PrintWriter err = line.getErr();
        // Refuses what cannot run before the folder is made.
        BatchRunner.jobs(scenario);
        ResultFolder folder =
                scenario.out().isPresent() ? ResultFolder.prepare(scenario.out().get()) : null;
        scenario.points().stream()
                .flatMap(point -> point.notes().stream())
                .distinct()
                .forEach(err::println);
        err.flush();
        SweepResults results;
        try (ProgressLine progress = new ProgressLine(err)) {
            results = BatchRunner.sweep(scenario, progress);
        }
        out.println(SweepReport.render(results).stripTrailing());
        out.flush();
        if (folder != null) {
            out.println("Report: " + UserText.printable(folder.write(results)));
            out.flush();
        }
    }

    private static Scenario withSchemes(Scenario given) {
        if (!given.schemes().isEmpty()) {
            return given;
        }
        boolean memr = given.routing().orElse(Routing.ECMP) == Routing.MEMR;
        return given.toBuilder()
                .schemes(memr ? List.of("merp") : List.of("merp", "pfabric"))
                .build();
    }
}
