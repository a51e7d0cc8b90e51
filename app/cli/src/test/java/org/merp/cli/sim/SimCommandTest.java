package org.merp.cli.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.sim.runner.Schemes;

class SimCommandTest {
    @TempDir
    Path folder;

    static List<Path> scenarioFiles() throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("merp.home"), "test-scenarios"))) {
            return files.filter(file -> file.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"merp,merp-paper,pfabric,newreno,srpt,ps,vdg", "merp,merp-paper,newreno --routing conga"})
    void sameSeedGivesTheSameBytesWhateverRunsBesideIt(String schemes) throws IOException {
        String command = "sim --topology fattree:4 --fail a1-e1@2ms --count 100 --scheme " + schemes;

        CommandRun.of(command + " --seed 7 --out", folder.resolve("alone"));
        CommandRun.of(command + " --seed 6,7 --out", folder.resolve("both"));

        Path alone = folder.resolve("alone/flows.csv");
        assertThat(Files.readAllLines(alone)).hasSize(1 + 100 * schemes.split(",", -1).length);
        assertThat(Files.mismatch(alone, folder.resolve("both/seed-7/flows.csv")))
                .isEqualTo(-1);
        assertThat(Files.mismatch(alone, folder.resolve("both/seed-6/flows.csv")))
                .isPositive();
    }

    @ParameterizedTest
    @MethodSource("scenarioFiles")
    void everyScenarioFileRuns(Path file) throws IOException {
        boolean shared = Files.readString(file).contains("/shared/");
        assumeTrue(
                !shared || Files.exists(file.resolveSibling("../../shared/workloads")),
                "the public workloads are absent");
        CommandRun run =
                CommandRun.of("sim --count 3 --seed 1" + (shared ? " --sources h1,h17 --warm-up 0" : ""), file);

        assertThat(run.exitCode()).as(run.err()).isZero();
        assertThat(run.out()).contains("3 flows", "worst ratio");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--scheme merp,pfabrik | did you mean 'pfabric'?",
                "--scheme tcp | only on the testbed",
                "--scheme merp,newreno --routing memr | newreno has none",
                "--scheme srpt --routing conga | srpt is a fluid reference"
            })
    void schemeThatCannotRunIsRefusedBeforeAnyWork(String options, String reason) {
        Path out = folder.resolve("out");

        CommandRun run = CommandRun.of("sim --count 1000000 " + options + " --out", out);

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains(reason);
        assertThat(out).doesNotExist();
    }

    @Test
    void helpNamesEveryScheme() {
        assertThat(CommandRun.of("sim --help").out()).contains(Schemes.names());
    }
}
