package org.merp.sim.newreno;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.merp.sim.SimRuns.SEGMENT;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.result.SortedSample;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;
import org.merp.text.QuantityText;

class NewRenoTest {
    @TempDir
    Path folder;

    @Test
    void flowWithinTheInitialWindowTakesAHandshakeMoreThanItsTimeAlone() {
        RunResult run = SimRuns.run(SimRuns.on("star:2", new Flow("a", "h1", "h2", 10 * SEGMENT, 0)), "newreno");

        assertThat(SimRuns.fctNanos(run, "a")).isEqualTo(4 * (320 + 10_000) + (10 + 1) * 12_000 + 2 * 10_000);
    }

    @Test
    void loneFlowFillsItsPathWithoutLoss() {
        RunResult run = SimRuns.run(SimRuns.on("tree:3x3", new Flow("a", "h1", "h9", 5000 * SEGMENT, 0)), "newreno");

        assertThat(run.counters()).containsEntry("packets_dropped", 0L);
        assertThat(run.value(Metric.WORST_RATIO)).isLessThan(1.01);
    }

    /** The last two arguments are what the scheme derives from the first two: its receive window and its RTO floor. */
    @ParameterizedTest
    @CsvSource({"10000, 100, 100, 1292800", "100000, 20, 71, 8492800"})
    void agreesWithNs2OnASharedBottleneck(long delayNanos, int buffer, int window, long floorNanos) throws Exception {
        assumeTrue(isInstalled("ns"), "ns-2 is not installed");
        List<Flow> flows = SimRuns.on("star:9")
                .workload("uniform:20KB:500KB")
                .destinations(List.of("h1"))
                .load(0.6)
                .count(1000)
                .build()
                .flows(1)
                .stream()
                .map(f -> new Flow(f.id(), f.src(), f.dst(), f.sizeBytes() / SEGMENT * SEGMENT, f.startNanos()))
                .toList();

        RunResult ours = SimRuns.run(
                SimRuns.on("star:9").flows(flows).delayNanos(delayNanos).bufferPackets(buffer), "newreno");
        SortedSample theirs = ns2(
                flows, QuantityText.seconds(delayNanos), "" + buffer, "" + window, QuantityText.seconds(floorNanos));

        assertThat(ours.counters().get("packets_dropped")).isGreaterThan(100);
        assertThat(theirs.size()).isEqualTo(flows.size());
        assertThat(ours.value(Metric.MEAN_FCT)).isCloseTo(theirs.mean(), withinPercentage(10));
        assertThat(ours.value(Metric.MEDIAN_FCT)).isCloseTo(theirs.median(), withinPercentage(10));
    }

    private SortedSample ns2(List<Flow> flows, String... settings) throws IOException, InterruptedException {
        try (InputStream script = getClass().getResourceAsStream("star.tcl")) {
            Files.copy(script, folder.resolve("star.tcl"));
        }
        Files.write(
                folder.resolve("trace"),
                flows.stream()
                        .map(flow -> flow.src() + " " + flow.sizeBytes() / SEGMENT + " "
                                + QuantityText.seconds(flow.startNanos()))
                        .toList());
        Path output = folder.resolve("output");
        Process ns = new ProcessBuilder(Stream.of(List.of("ns", "star.tcl"), List.of(settings), List.of("trace"))
                        .flatMap(List::stream)
                        .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(ns.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            ns.destroyForcibly();
        }
        assertThat(ns.exitValue()).as(Files.readString(output)).isZero();
        return new SortedSample(
                Files.readAllLines(output).stream().mapToDouble(line -> 1e9 * Double.parseDouble(line)));
    }

    private static boolean isInstalled(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
    }
}
