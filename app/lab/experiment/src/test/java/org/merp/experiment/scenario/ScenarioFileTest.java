package org.merp.experiment.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.experiment.InputException;
import org.merp.experiment.workload.Flow;

class ScenarioFileTest {
    @TempDir
    Path folder;

    @Test
    void everySettingSurvivesBeingRecordedAndReadAgain() throws IOException {
        Scenario scenario = read("""
                version: 1
                topology: leafspine:2,2,4
                workload: uniform:1KB:2KB
                load: 0.75
                count: 20
                sources: h5-h8
                destinations: [h1, h2]
                deadline: exponential:20ms:3ms
                deadline-share: 0.5
                seed: [1-3, 9]
                scheme: [MERP, pfabric]
                routing: conga
                rate: 2.5G
                delay: 1500ns
                buffer: 010
                header-bytes: 48
                control-delay: off
                control-rate: 200
                fail:
                  - l1-s2@1s
                  - s1-l2@10ms
                alpha: 0.99
                theta: 0.6
                fairness: 0.5
                """);
        assertThat(scenario.seeds()).containsExactly(1L, 2L, 3L, 9L);
        assertThat(scenario.schemes()).containsExactly("merp", "pfabric");
        assertThat(scenario.bufferPackets()).isEqualTo(10);
        assertThat(scenario.controlDelayNanos()).isEmpty();
        assertThat(scenario.failures()).extracting(LinkFailure::atNanos).containsExactly(10_000_000L, 1_000_000_000L);
        assertThat(scenario.flows(1)).extracting(Flow::dst).containsOnly("h1", "h2");
        assertThat(scenario.toBuilder().build().settings()).isEqualTo(scenario.settings());

        StringBuilder recorded = new StringBuilder("version: 1\n");
        scenario.settings().forEach((key, value) -> recorded.append(key + ": " + value + "\n"));
        Scenario again = read(recorded.toString());
        assertThat(again.settings()).hasSize(22).isEqualTo(scenario.settings());
        assertThat(again.flows(9)).isEqualTo(scenario.flows(9));
    }

    @Test
    void whatIsNotGivenIsLeftToTheRunner() throws IOException {
        Scenario scenario = read("version: 1");
        assertThat(scenario.givenRateBps()).isEmpty();
        assertThat(scenario.headerBytes()).isEmpty();
        assertThat(scenario.routing()).isEmpty();
        assertThat(scenario.schemes()).isEmpty();
    }

    @Test
    void pathsAreRelativeToTheFileAndFlowsComeInOrderOfStart() throws IOException {
        Files.writeString(folder.resolve("two.csv"), "late,h1,h2,5,2\nearly,h1,h2,5,1\n");
        Scenario scenario = read("version: 1\nflows: two.csv\nout: results");
        assertThat(scenario.flows(1)).extracting(Flow::id).containsExactly("early", "late");
        assertThat(scenario.out()).contains(folder.resolve("results"));
    }

    @Test
    void theTimeAloneIsStoreAndForwardAtLineRate() throws IOException {
        // Two full packets over four links: 5 transmissions of 12 us in a row, and 4 delays of 10 us.
        assertThat(read("version: 1").aloneNanos(new Flow("a", "h1", "h9", 2920, 0)))
                .isEqualTo(100_000);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "load: 0.5 | :1: a scenario needs the line",
                "version: 2/novelty: 1 | :1: this MERP reads only",
                "version: 1/topolgy: star:4 | :2: unknown key 'topolgy'; did you mean 'topology'?",
                "version: 1/load: 0.5/load: 0.6 | :3: load is already set on line 2",
                "version: 1/rate: [1G, 2G] | :2: rate takes one value",
                "version: 1/load: | :2: load: needs a value",
                "version: 1/load: 80 | :2: load: the load must be",
                "version: 1/delay: 10 | :2: delay: '10' is not a time",
                "version: 1/deadline: 0 | :2: deadline: a deadline must be above zero",
                "version: 1/deadline: -5ms | :2: deadline: a deadline must be above zero",
                "version: 1/deadline: soon | :2: deadline: 'soon' is not a time",
                "version: 1/deadline: 5 | :2: deadline: '5' is not a time",
                "version: 1/deadline: exponential:1ms:0 | :2: deadline: a deadline must be above zero",
                "version: 1/deadline: uniform:2ms:1ms | :2: deadline: the greatest deadline is below",
                "version: 1/deadline: alone:0.5 | :2: deadline: a multiple of the time alone must be",
                "version: 1/deadline: normal:1ms | :2: deadline: 'normal:1ms' is none of",
                "version: 1/deadline: 1ms/deadline-share: 50 | :3: deadline-share: the share",
                "version: 1/deadline-share: 0.5 | :2: deadline-share: needs a deadline",
                "version: 1/arrivals: together/load: 0.5 | :3: load: does not apply",
                "version: 1/count: 1e9 | :2: count: 1,000,000,000 flows; the limit is",
                "version: 1/seed: 1-999999999999 | :2: seed: 999,999,999,999 seeds",
                "version: 1/fail: e1-e2@1ms | :2: fail: no link joins e1 and e2",
                "version: 1/destinations: h10 | :2: destinations: unknown host 'h10'",
                "version: 1/theta: 0.1 | :2: theta: theta must be",
                "version: 1/control-delay: off/fast-path: off | :3: fast-path:",
                "version: 1/flows: a.csv/load: 0.5 | :3: load: applies only to generated",
                "version: 1/workload: paretto:2:1KB | :2: workload:",
                "version: 1/a: b: c | :2: this is not valid YAML"
            })
    void aMistakeIsRefusedByLine(String lines, String reason) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("test.yaml" + reason);
    }

    private Scenario read(String text) throws IOException {
        return ScenarioFile.read(Files.writeString(folder.resolve("test.yaml"), text), Scenario.builder())
                .build();
    }
}
