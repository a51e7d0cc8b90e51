package org.merp.cli.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "vdg, 2",
        "scheduler, 4",
        "rules, 4",
        "ns2, 2",
        "packets, 1",
        "shards, 2",
        "scaling, 2",
        "large, 2",
        "send, 1",
        "request, 2",
        "bulk, 3",
        "proxy, 1"
    })
    void partRunsAtToySizeAndGivesNoVerdict(String part, int figures) throws IOException {
        Path sizes = Files.writeString(folder.resolve("sizes.txt"), "1000 0\n10000 0.5\n100000 1\n");

        CommandRun run = CommandRun.of("bench --quick " + part + " --hadoop", sizes);

        assertThat(run.exitCode()).as(run.err()).isZero();
        assumeFalse(run.out().contains("skipped"), run.out());
        assertThat(run.out().lines().skip(1)).hasSize(figures).allMatch(line -> line.startsWith(" "));
    }

    /** It has a third figure where there is a BMv2. */
    @Test
    void switchPartRunsAtToySize() {
        CommandRun run = CommandRun.of("bench --quick switch");

        assertThat(run.exitCode()).as(run.err()).isZero();
        assumeFalse(run.out().contains("skipped"), run.out());
        assertThat(run.out()).contains("minimal eBPF forwarder", "without queues");
    }

    @Test
    void partsWithoutTheirInputsAreSkippedByName() {
        CommandRun run = CommandRun.of("bench htsim large");

        assertThat(run.exitCode()).isZero();
        assertThat(run.out()).contains("skipped htsim: ", "--htsim", "skipped large: ", "--hadoop");
    }

    @ParameterizedTest
    @CsvSource({
        "echo finished 9 100000, htsim finished 9 of 10 flows",
        "echo finished 10 5, not the same work",
        "echo done, without printing what was expected: done",
        "echo broken; exit 3, htsim exited with 3: broken"
    })
    void peerThatDoesNotDoTheJobGivesNoFigure(String script, String message) throws IOException {
        Path peer = Files.writeString(folder.resolve("peer"), "#!/bin/sh\n" + script + "\n");
        Files.setPosixFilePermissions(peer, PosixFilePermissions.fromString("rwx------"));

        CommandRun run = CommandRun.of("bench --quick htsim --htsim", peer);

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err()).contains(message);
        assertThat(run.out().lines()).hasSize(1);
    }

    @Test
    void unknownPartIsRefusedBeforeAnyRuns() {
        CommandRun run = CommandRun.of("bench vdg schedular");

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("scheduler").doesNotContain("measuring");
    }
}
