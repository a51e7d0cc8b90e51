package org.merp.cli.sim;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.merp.experiment.InputException;
import org.merp.experiment.chart.HtmlPage;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.scenario.Setting;
import org.merp.experiment.store.FigureFolder;
import org.merp.experiment.store.ResultFolder;
import org.merp.reproduce.Reproduction;
import org.merp.reproduce.ReproductionPlan;
import org.merp.reproduce.ReproductionReport;
import org.merp.text.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code merp reproduce}. A claim that does not hold is a finding, not a failure, so it still exits with 0. */
@Command(
        name = "reproduce",
        description = "Rerun the paper's experiments in the simulator, and set each of its claims beside the result.",
        footer = {
            "",
            "All of it takes about twenty minutes on two cores.",
            "",
            "Examples:",
            "  merp reproduce --out results/paper",
            "  merp reproduce --only incast,routing --scale 0.1"
        })
public final class ReproduceCommand implements Callable<Integer> {
    private static final double MAX_SCALE = 50;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--only",
            paramLabel = "NAME",
            split = ",",
            completionCandidates = Names.class,
            description = "Run only these: ${COMPLETION-CANDIDATES}.")
    private List<String> only;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            defaultValue = "results/reproduction",
            description = "Write reproduction.html, reproduction.md and figures/ here (default: ${DEFAULT-VALUE}).")
    private Path out;

    @Option(
            names = "--workloads",
            paramLabel = "DIR",
            description = "A folder with FbHdp_distribution.txt, DCTCP_CDF.txt and Google_AllRPC.txt. Without it,"
                    + " hadoop, web-search and the rpc row of hard-traffic are skipped.")
    private Path workloads;

    @Option(names = "--seed", paramLabel = "S", defaultValue = "1-5", description = "The seeds (default: 1-5).")
    private String seeds;

    @Option(
            names = "--scale",
            paramLabel = "F",
            defaultValue = "1",
            description = "Multiply the length of every generated trace: 0.05 is a quick look (default: 1).")
    private double scale;

    @Override
    public Integer call() throws IOException {
        Reproduction reproduction = new Reproduction(plan());
        Path page = out.resolve("reproduction.html");
        Path tables = out.resolve("reproduction.md");
        checkReplaceable(page, HtmlPage.GENERATOR);
        checkReplaceable(tables, ReproductionReport.MARKDOWN_MARK);
        ResultFolder.prepare(out);
        ReproductionReport findings;
        try (ProgressLine progress = new ProgressLine(spec.commandLine().getErr())) {
            findings = reproduction.run(progress);
        }
        PrintWriter terminal = spec.commandLine().getOut();
        terminal.print(findings.text());
        terminal.flush();
        HtmlPage figures = findings.page();
        Files.writeString(page, figures.html());
        Files.writeString(tables, findings.markdown());
        FigureFolder.write(out, figures.figureFiles());
        terminal.println("Figures: " + UserText.printable(page) + "\nTables: " + UserText.printable(tables));
        terminal.flush();
        return 0;
    }

    private ReproductionPlan plan() {
        if (!(scale > 0 && scale <= MAX_SCALE)) {
            throw new InputException("--scale: must be above 0 and at most " + (int) MAX_SCALE);
        }
        if (workloads != null && !Files.isDirectory(workloads)) {
            throw new InputException("--workloads: " + UserText.printable(workloads) + " is not a folder");
        }
        ScenarioBuilder seeded = Scenario.builder();
        Setting.SEED.apply(seeded, seeds, "--seed", Path.of(""));
        return new ReproductionPlan(
                only == null ? List.of() : only,
                Path.of(System.getProperty("merp.home", ""), "test-scenarios"),
                Optional.ofNullable(workloads),
                seeded.build().seeds(),
                scale);
    }

    private static void checkReplaceable(Path file, String mark) throws IOException {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                && !(Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                        && Files.readString(file, StandardCharsets.ISO_8859_1).contains(mark))) {
            throw new InputException(UserText.printable(file) + " was not written by this command, and would be"
                    + " overwritten; move it, or choose another folder");
        }
    }

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Reproduction.names().iterator();
        }
    }
}
