package org.merp.cli.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.cli.Main;
import org.merp.experiment.result.Platform;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.Setting;
import org.merp.experiment.store.ResultFolder;
import org.merp.experiment.workload.Flow;
import picocli.CommandLine;

class ExperimentCommandsTest {
    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void flagsOverrideTheFileAndTheFileOverridesTheCommand() throws IOException {
        Path file = Files.writeString(folder.resolve("s.yaml"), "version: 1\nload: 0.5\ncount: 7\nrate: 10G\n");
        Scenario scenario = options(file.toString(), "--load", "0.9", "--fail", "e1-c1@1ms", "--fail", "e2-c1@2ms")
                .scenario(Scenario.builder().count(99).bufferPackets(30));
        assertThat(scenario.settings())
                .containsAllEntriesOf(Map.of(
                        "load", "0.9", "count", "7", "rate", "10G", "buffer", "30", "fail", "e1-c1@1ms,e2-c1@2ms"));
    }

    @Test
    void aFlowFileOnTheCommandLineReplacesTheFilesGeneratedTraffic() throws IOException {
        Path file =
                Files.writeString(folder.resolve("s.yaml"), "version: 1\nworkload: uniform:1:9\nload: 0.5\ncount: 7\n");
        Path flows = Files.writeString(folder.resolve("f.csv"), "a,h1,h2,5,0\n");
        assertThat(options(file.toString(), "--flows", flows.toString())
                        .scenario()
                        .flows(1))
                .containsExactly(new Flow("a", "h1", "h2", 5, 0));
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"NAME", "DESCRIPTION"})
    void everySettingHasAFlagThatItsRefusalsName(Setting setting) {
        assertThatThrownBy(() -> options("--" + setting.key(), " ").scenario())
                .hasMessage("--" + setting.key() + ": needs a value");
    }

    @Test
    void workloadPrintsTheMeanAndWhatItAssumed() throws IOException {
        Path file = Files.writeString(folder.resolve("cdf.txt"), "0 0\n1000 50\n3000 100\n");
        assertThat(merp("workload", file.toString())).isZero();
        assertThat(out.toString()).startsWith("mean_bytes 1250\n").contains("percent", "--size-unit");
    }

    @Test
    void reportRebuildsAPageThatWasLost() throws IOException {
        Scenario scenario = Scenario.builder().count(1).build();
        List<RunResult> runs = Stream.of("fast", "slow")
                .map(name -> RunResult.of(
                        scenario,
                        name,
                        1,
                        scenario.flows(1),
                        new long[] {name.equals("fast") ? 10_000_000 : 40_000_000},
                        Map.of(),
                        Optional.empty()))
                .toList();
        Path page = ResultFolder.prepare(folder).write(Results.of(scenario, Platform.SIMULATOR, runs));
        Files.delete(page);
        assertThat(merp("report", folder.toString())).isZero();
        assertThat(page).exists();
        assertThat(out.toString()).containsPattern("fast / slow +0.25x");
    }

    @ParameterizedTest
    @ValueSource(strings = {"workload", "report"})
    void aMissingInputIsOneLineAndExitTwo(String command) {
        assertThat(merp(command, folder.resolve("absent").toString())).isEqualTo(2);
        assertThat(err.toString()).hasLineCount(1).contains("absent");
    }

    private int merp(String... args) {
        return Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(args);
    }

    private static ExperimentOptions options(String... args) {
        return CommandLine.populateCommand(new ExperimentOptions(), args);
    }
}
