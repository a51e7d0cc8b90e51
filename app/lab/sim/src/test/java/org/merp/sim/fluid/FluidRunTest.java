package org.merp.sim.fluid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.merp.sim.SimRuns.SEGMENT;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

class FluidRunTest {
    /** A thousand packets, and the time that they take. */
    private static final long UNIT_BYTES = 1000 * SEGMENT;

    private static final long UNIT_NANOS = 12_000_000;

    @ParameterizedTest
    @CsvSource({"srpt, 3, 3, 10", "ps, 7.5, 7, 9.5", "vdg, 3, 7, 7"})
    void givesTheCompletionTimesOfThePapersFirstTable(String scheme, double a, double b, double c) {
        RunResult run = SimRuns.run(
                SimRuns.on(
                        "star:4",
                        flow("A", "h2", "h1", 3, 0),
                        flow("B", "h3", "h1", 3, 3),
                        flow("C", "h4", "h1", 4, 0)),
                scheme);

        assertUnits(run, "A", a);
        assertUnits(run, "B", b);
        assertUnits(run, "C", c);
    }

    @ParameterizedTest
    @ValueSource(strings = {"srpt", "vdg"})
    void laterFlowUsesTheLinkThatABlockedFlowLeavesIdle(String scheme) {
        RunResult run = SimRuns.run(
                SimRuns.on(
                        "star:4",
                        flow("first", "h1", "h2", 1, 0),
                        flow("blocked", "h3", "h2", 2, 0),
                        flow("filler", "h3", "h4", 8, 0)),
                scheme);

        assertUnits(run, "blocked", 3);
        assertUnits(run, "filler", 10);
    }

    @Test
    void maxMinGivesOneFlowWhatItsNeighbourCannotUse() {
        RunResult run = SimRuns.run(
                SimRuns.on(
                        "star:5",
                        flow("a", "h1", "h4", 9, 0),
                        flow("b", "h2", "h4", 9, 0),
                        flow("third", "h3", "h4", 9, 0),
                        flow("rest", "h3", "h5", 2, 0)),
                "ps");

        assertUnits(run, "rest", 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"srpt", "ps", "vdg"})
    void loneFlowHasARatioOfOne(String scheme) {
        RunResult run = SimRuns.run(SimRuns.on("fattree:4", new Flow("a", "h1", "h16", 12_345, 777)), scheme);

        assertThat(run.value(Metric.WORST_RATIO)).isEqualTo(1);
    }

    private static Flow flow(String id, String from, String to, int size, int start) {
        return new Flow(id, from, to, size * UNIT_BYTES, start * UNIT_NANOS);
    }

    private static void assertUnits(RunResult run, String id, double expected) {
        assertThat((double) SimRuns.fctNanos(run, id) / UNIT_NANOS).as(id).isCloseTo(expected, within(0.01));
    }
}
