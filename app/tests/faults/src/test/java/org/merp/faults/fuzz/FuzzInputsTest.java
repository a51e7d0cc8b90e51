package org.merp.faults.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** Gives each fuzz target the inputs that it starts from, and those with which it has found a bug. */
class FuzzInputsTest {
    private static final Path INPUTS = Path.of(System.getProperty("merp.home"), "app/tests/faults/src/test/inputs");

    @TestFactory
    Stream<DynamicTest> headers() throws IOException {
        return replay("header", HeaderFuzzer::fuzzerTestOneInput);
    }

    @TestFactory
    Stream<DynamicTest> frames() throws IOException {
        return replay("frame", FrameFuzzer::fuzzerTestOneInput);
    }

    @TestFactory
    Stream<DynamicTest> workloads() throws IOException {
        return replay("workload", WorkloadFuzzer::fuzzerTestOneInput);
    }

    @TestFactory
    Stream<DynamicTest> scenarios() throws IOException {
        return replay("scenario", ScenarioFuzzer::fuzzerTestOneInput);
    }

    @TestFactory
    Stream<DynamicTest> streams() throws IOException {
        return replay("stream", StreamFuzzer::fuzzerTestOneInput);
    }

    @TestFactory
    Stream<DynamicTest> requests() throws IOException {
        return replay("http", HttpFuzzer::fuzzerTestOneInput);
    }

    private static Stream<DynamicTest> replay(String folder, ThrowingConsumer<byte[]> target) throws IOException {
        try (Stream<Path> listing = Files.list(INPUTS.resolve(folder))) {
            List<Path> files = listing.sorted().toList();
            assertThat(files).isNotEmpty();
            return files.stream()
                    .map(file -> dynamicTest(file.getFileName().toString(), () -> {
                        target.accept(Files.readAllBytes(file));
                    }));
        }
    }
}
