package org.merp.cli.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.reproduce.Reproduction;

class ReproduceCommandTest {
    @TempDir
    Path folder;

    @Test
    void everyExperimentReportsAndOneWithoutItsFileIsSkippedByName() throws IOException {
        Files.writeString(folder.resolve("FbHdp_distribution.txt"), "0 0\n10000 50\n100000 100\n");
        Files.writeString(folder.resolve("Google_AllRPC.txt"), "0 0\n1000 50\n10000 100\n");

        CommandRun run = CommandRun.of("reproduce --scale 0.001 --seed 1 --workloads", folder, "--out", folder);

        assertThat(run.exitCode()).as(run.err()).isZero();
        assertThat(run.out().lines().filter(line -> line.startsWith("== "))).hasSameSizeAs(Reproduction.names());
        assertThat(run.out())
                .contains("== Web search\nSkipped", "== Hadoop\n10 flows", "Traces were cut to 0.1%")
                .contains("rpc: worst ratio", "incast-mix: worst ratio of a one-packet flow", "table-1: FCT of flow B")
                .doesNotContain("NaN", "unfinished", "Skipped rpc");
        assertThat(folder.resolve("reproduction.html"))
                .content()
                .contains("<svg")
                .doesNotContain("nothing to draw");
        assertThat(folder.resolve("reproduction.md"))
                .content()
                .contains("| All three have finished by | at most 72.25 ms |", "| pfabric, unlimited buffers |")
                .contains("| merp, real header |", "10 flows of 150KB at load 1.2");
    }

    @Test
    void rowWithoutItsFileIsSkippedByNameAndTheOthersRun() {
        CommandRun run = CommandRun.of("reproduce --only hard-traffic --scale 0.001 --seed 1 --out", folder);

        assertThat(run.exitCode()).as(run.err()).isZero();
        assertThat(run.out()).contains("Skipped rpc: it needs --workloads").doesNotContain("rpc: worst ratio");
        assertThat(run.out().lines().filter(line -> line.contains(": mean FCT")))
                .hasSize(8);
    }

    @Test
    void ownResultsAreReplacedAndNobodyElses() throws IOException {
        assertThat(CommandRun.of("reproduce --only incast --out", folder).exitCode())
                .isZero();
        assertThat(CommandRun.of("reproduce --only flow-switching --out", folder)
                        .exitCode())
                .isZero();
        Path tables = folder.resolve("reproduction.md");
        assertThat(tables).content().contains("Flow switching").doesNotContain("Incast");
        Files.writeString(tables, "my notes");

        CommandRun run = CommandRun.of("reproduce --only incast --out", folder);

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(tables).hasContent("my notes");
    }

    @ParameterizedTest
    @CsvSource({
        "--only incats, did you mean 'incast'?",
        "--scale 0, --scale",
        "--seed x, --seed",
        "--workloads no-such-folder, is not a folder"
    })
    void badOptionIsRefusedBeforeAnyWork(String options, String reason) {
        Path out = folder.resolve("out");

        CommandRun run = CommandRun.of("reproduce " + options + " --out", out);

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains(reason);
        assertThat(out).doesNotExist();
    }
}
