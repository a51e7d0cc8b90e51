package org.merp.sim.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.merp.sim.SimRuns.SEGMENT;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.LinkFailure;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

class PaperMerpTest {
    private static final String SCHEME = "merp-paper";
    private static final long UNIT_BYTES = 1000 * SEGMENT;
    private static final long UNIT_NANOS = 12_000_000;

    @Test
    void loneFlowShakesHandsAndThenSendsAtAlphaOfTheLink() {
        RunResult run = SimRuns.run(
                SimRuns.on("star:2", new Flow("a", "h1", "h2", UNIT_BYTES, 0)).alpha(0.96), SCHEME);

        assertThat(SimRuns.fctNanos(run, "a")).isEqualTo(4 * (320 + 10_000) + 999 * 12_500 + 2 * (12_000 + 10_000));
    }

    @Test
    void longFlowThatHasWaitedGoesBeforeANewShorterOneAsInThePapersFirstTable() {
        RunResult run = SimRuns.run(
                SimRuns.on(
                        "star:4",
                        new Flow("A", "h2", "h1", 3 * UNIT_BYTES, 0),
                        new Flow("B", "h3", "h1", 3 * UNIT_BYTES, 3 * UNIT_NANOS),
                        new Flow("C", "h4", "h1", 4 * UNIT_BYTES, 0)),
                SCHEME);

        assertThat(units(run, "A")).isCloseTo(3, within(0.1));
        assertThat(units(run, "B")).isCloseTo(7, within(0.1));
        assertThat(units(run, "C")).isCloseTo(7, within(0.1));
        assertThat(run.counters()).containsEntry("packets_dropped", 0L);
    }

    /** A work-conserving schedule ends the third flow at 10. Algorithm 3 leaves its link idle for the first unit. */
    @Test
    void linkIsReservedForAFirstFlowThatIsBlockedElsewhere() {
        RunResult run = SimRuns.run(
                SimRuns.on(
                        "star:4",
                        new Flow("first", "h1", "h2", UNIT_BYTES, 0),
                        new Flow("blocked", "h3", "h2", 2 * UNIT_BYTES, 0),
                        new Flow("third", "h3", "h4", 8 * UNIT_BYTES, 0)),
                SCHEME);

        assertThat(units(run, "third")).isCloseTo(11, within(0.1));
    }

    @Test
    void memrGivesFlowsThatEcmpWouldCollideAnUplinkEach() {
        Flow[] flows = IntStream.range(0, 4)
                .mapToObj(i -> new Flow("f" + i, "h" + (i + 1), "h" + (i + 5), UNIT_BYTES, 0))
                .toArray(Flow[]::new);
        ScenarioBuilder scenario = SimRuns.on("leafspine:2,4,4", flows);

        assertThat(SimRuns.run(scenario, SCHEME).value(Metric.WORST_RATIO)).isLessThan(1.1);
        assertThat(SimRuns.run(scenario.routing(Routing.ECMP), SCHEME).value(Metric.WORST_RATIO))
                .isGreaterThan(1.9);
    }

    @Test
    void flowThatAFailureCutOffIsExpiredAndFreesItsLinks() {
        RunResult run = SimRuns.run(
                SimRuns.on(
                                "star:3",
                                new Flow("cut", "h2", "h1", UNIT_BYTES, 0),
                                new Flow("next", "h3", "h1", 20 * UNIT_BYTES, 0))
                        .failures(List.of(LinkFailure.parse("h2-s1@6ms"))),
                SCHEME);

        assertThat(run.value(Metric.UNFINISHED)).isEqualTo(1);
        assertThat(units(run, "next")).isBetween(20.5, 20.8);
    }

    private static double units(RunResult run, String id) {
        return (double) SimRuns.fctNanos(run, id) / UNIT_NANOS;
    }
}
