package org.merp.cli.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.zip.ZipFile;
import org.merp.bench.BenchRunner;
import org.merp.bench.measure.BenchSetup;
import org.merp.cli.Main;
import org.merp.experiment.InputException;
import org.merp.text.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code merp bench}. */
@Command(
        name = "bench",
        description = "Measure MERP's speed beside its yardsticks, and set each ratio beside its target.",
        footer = {
            "",
            "It takes about a quarter of an hour, and exits with 1 if a target is missed. A part whose program or"
                    + " file is absent is skipped by name.",
            "",
            "Examples:",
            "  merp bench",
            "  merp bench vdg scheduler"
        })
public final class BenchCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "PART",
            completionCandidates = Names.class,
            description = "Run only these: ${COMPLETION-CANDIDATES}.")
    private List<String> parts = BenchRunner.names();

    @Option(
            names = "--htsim",
            paramLabel = "PROGRAM",
            description = "For htsim: a program that runs a job file on htsim's library (see docs/performance.md).")
    private Path htsim;

    @Option(names = "--hadoop", paramLabel = "FILE", description = "For large: Hadoop's distribution of flow sizes.")
    private Path hadoop;

    @Option(
            names = "--released",
            paramLabel = "JAR",
            description = "For scheduler: the merp-core jar of a release, to measure beside this one.")
    private Path released;

    @Option(names = "--quick", description = "Run at toy sizes, only to see that the parts work.")
    private boolean quick;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (htsim != null && !(Files.isRegularFile(htsim) && Files.isExecutable(htsim))) {
            throw new InputException("--htsim: " + UserText.printable(htsim) + " is not a program");
        }
        if (hadoop != null && !Files.isRegularFile(hadoop)) {
            throw new InputException("--hadoop: " + UserText.printable(hadoop) + " is not a file");
        }
        if (released != null && !holdsScheduler(released)) {
            throw new InputException("--released: " + UserText.printable(released) + " is not a merp-core jar");
        }
        PrintWriter err = spec.commandLine().getErr();
        BenchSetup setup = new BenchSetup(
                merp(),
                quick,
                Optional.ofNullable(htsim).map(Path::toAbsolutePath),
                Optional.ofNullable(hadoop).map(Path::toAbsolutePath),
                Optional.ofNullable(released).map(Path::toAbsolutePath),
                step -> {
                    err.println("measuring: " + step);
                    err.flush();
                });
        return BenchRunner.run(parts, setup, spec.commandLine().getOut()) ? 0 : 1;
    }

    /** This command in a new JVM, with the collector that the launcher gives it. */
    private static List<String> merp() {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName());
    }

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return BenchRunner.names().iterator();
        }
    }

    private static boolean holdsScheduler(Path jar) {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.getEntry("org/merp/core/scheduler/Scheduler.class") != null;
        } catch (IOException noJar) {
            return false;
        }
    }
}
