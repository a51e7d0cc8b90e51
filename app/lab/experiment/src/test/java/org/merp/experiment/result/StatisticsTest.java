package org.merp.experiment.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;

class StatisticsTest {
    @Test
    void percentilesAreByNearestRank() {
        RunResult run = run("a", 1, LongStream.rangeClosed(1, 1000).toArray());
        assertThat(run.value(Metric.MEAN_FCT)).isEqualTo(500.5);
        assertThat(run.value(Metric.P99_FCT)).isEqualTo(990);
        assertThat(run.value(Metric.P999_FCT)).isEqualTo(999);
        assertThat(run.value(Metric.WORST_RATIO)).isEqualTo(1000);
        assertThat(run.value(Metric.DEADLINES_MET)).isEqualTo(0.01);
    }

    @Test
    void anUnfinishedFlowIsCountedAndMissesItsDeadline() {
        RunResult run = run("a", 1, 4, RunResult.UNFINISHED);
        assertThat(run.value(Metric.UNFINISHED)).isEqualTo(1);
        assertThat(run.value(Metric.MEAN_FCT)).isEqualTo(4);
        assertThat(run.value(Metric.DEADLINES_MET)).isEqualTo(0.5);
    }

    @Test
    void theIntervalIsStudents() {
        // The tables give t = 2.776 for four degrees of freedom, and the standard error is the root of a half.
        SeedEstimate estimate = SeedEstimate.of(1, 2, 3, 4, 5);
        assertThat(estimate.high()).isCloseTo(3 + 2.776 * Math.sqrt(0.5), within(0.001));
        assertThat(SeedEstimate.of(7).high()).isNaN();
    }

    @Test
    void schemesAreComparedSeedBySeed() {
        Results results = Results.of(
                Scenario.builder().build(),
                Platform.SIMULATOR,
                List.of(
                        run("a", 1, 1),
                        run("a", 2, 20),
                        run("a", 3, 30),
                        run("b", 3, 60),
                        run("b", 1, 2),
                        run("b", 2, 5)));
        assertThat(results.ratio("a", "b", Metric.MEAN_FCT).median()).isEqualTo(0.5);
    }

    private static RunResult run(String scheme, long seed, long... fctNanos) {
        Flow flow = new Flow("f", "h1", "h2", 1, 0, OptionalLong.of(10));
        List<FlowResult> flows = Arrays.stream(fctNanos)
                .mapToObj(nanos -> nanos < 0 ? FlowResult.unfinished(flow) : FlowResult.finished(flow, nanos, 1))
                .toList();
        return new RunResult(scheme, seed, flows, Map.of(), Optional.empty());
    }
}
