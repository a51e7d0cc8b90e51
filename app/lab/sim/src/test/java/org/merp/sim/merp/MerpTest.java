package org.merp.sim.merp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.sim.SimRuns.SEGMENT;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.scenario.SizeKnowledge;
import org.merp.experiment.workload.Deadlines;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

class MerpTest {
    private static final long MS = 1_000_000;

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 10_000, 3_000_000})
    void loneFlowLosesOnlyAlphaAndItsSyn(long sizeBytes) {
        RunResult run = SimRuns.run(SimRuns.on("tree:3x3", new Flow("a", "h1", "h9", sizeBytes, 0)), "merp");

        assertThat(run.value(Metric.WORST_RATIO)).isBetween(1.0, 1.01);
    }

    /** The flows need 12, 6 and 6 ms of the one link, so only the two short ones fit in 14. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void controllerGivesUpTheFlowThatWouldCostTwoOthersTheirDeadlines(boolean fastPath) {
        Flow[] flows = {toH4("h1", 1000, 0), toH4("h2", 500, 0), toH4("h3", 500, 0)};
        ScenarioBuilder scenario = SimRuns.on("star:4", flows)
                .deadlines(Deadlines.parse("14ms"))
                .fastPath(fastPath)
                .controlDelayNanos(MS / 10);

        RunResult run = SimRuns.run(scenario, "merp");

        assertThat(run.value(Metric.GIVEN_UP)).isEqualTo(1);
        assertThat(run.value(Metric.DEADLINES_MET)).isEqualTo(2.0 / 3);
    }

    @ParameterizedTest
    @CsvSource({"UNKNOWN, 1", "KNOWN, 10"})
    void withoutTheRightSizeALoneFlowLosesLittleAndANewOnePassesOldOnes(SizeKnowledge sizes, double error) {
        RunResult alone = SimRuns.run(
                SimRuns.on("star:4", toH4("h1", 5000, 0)).sizes(sizes).sizeError(error), "merp");
        assertThat(alone.value(Metric.WORST_RATIO)).isBetween(1.0, 1.01);

        Flow[] flows = {toH4("h1", 5000, 0), toH4("h2", 6000, 0), toH4("h3", 100, 50 * MS)};
        RunResult run = SimRuns.run(SimRuns.on("star:4", flows).sizes(sizes).sizeError(error), "merp");
        assertThat(SimRuns.fctNanos(run, "h3@" + 50 * MS))
                .as("it needs 1.2 ms alone, and 3.6 in thirds")
                .isLessThan(2 * MS);
        assertThat(run.flows()).allMatch(FlowResult::isFinished);
    }

    /** They look alike until the shorter one ends, so it takes twice its 24 ms. */
    @Test
    void flowsOfUnknownSizeGainNothingFromTheirSize() {
        Flow[] flows = {toH4("h1", 2000, 0), toH4("h2", 8000, 0)};
        RunResult run = SimRuns.run(SimRuns.on("star:4", flows).sizes(SizeKnowledge.UNKNOWN), "merp");
        assertThat(SimRuns.fctNanos(run, "h1@0")).isBetween(38 * MS, 58 * MS);
    }

    @Test
    void threeEqualFlowsTakeTurnsAndLeaveNoGap() {
        Flow[] flows = {toH4("h1", 2000, 0), toH4("h2", 2000, 0), toH4("h3", 2000, 0)};

        RunResult run = SimRuns.run(SimRuns.on("star:4", flows), "merp");

        assertThat(run.flows().stream()
                        .map(flow -> flow.fctNanos().orElseThrow())
                        .sorted())
                .satisfiesExactly(
                        first -> assertThat(first).isBetween(24 * MS, 25 * MS),
                        second -> assertThat(second).isBetween(48 * MS, 49 * MS),
                        third -> assertThat(third).isBetween(72 * MS, 72 * MS + MS / 2));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shortFlowPassesLongOnesWithOrWithoutTheFastPath(boolean fastPath) {
        Flow[] flows = {toH4("h1", 5000, 0), toH4("h2", 6000, 0), toH4("h3", 10, 20 * MS)};

        RunResult run = SimRuns.run(SimRuns.on("star:4", flows).fastPath(fastPath), "merp");

        assertThat(SimRuns.fctNanos(run, "h3@" + 20 * MS))
                .as("it needs 0.15 ms alone")
                .isLessThan(MS / 4);
        assertThat(SimRuns.fctNanos(run, "h1@0"))
                .as("sharing would take 120 ms")
                .isLessThan(65 * MS);
    }

    @Test
    void longFlowFinishesWhileAStreamOfShortOnesFillsItsLink() {
        int shortPackets = 69;
        long gapNanos = Math.round((shortPackets * 1500 + 80) * 8 / 0.99);
        List<Flow> flows = new ArrayList<>(List.of(toH4("h1", 685, 0)));
        for (long start = 1; start < 800 * MS; start += gapNanos) {
            flows.add(toH4(flows.size() % 2 == 0 ? "h2" : "h3", shortPackets, start));
        }
        ScenarioBuilder scenario = SimRuns.on("star:4").flows(flows);

        assertThat(SimRuns.fctNanos(SimRuns.run(scenario, "merp"), "h1@0")).isLessThan(250 * MS);
        assertThat(SimRuns.fctNanos(SimRuns.run(scenario, "pfabric"), "h1@0")).isGreaterThan(700 * MS);
    }

    @Test
    void memrSeparatesFlowsThatEcmpPutsOnOneLink() {
        List<Flow> flows = new ArrayList<>();
        for (int i = 1; i <= 4; i++) {
            flows.add(new Flow("f" + i, "h" + i, "h" + (4 + i), 5000 * SEGMENT, 0));
        }
        ScenarioBuilder scenario = SimRuns.on("leafspine:2,4,4").flows(flows);

        assertThat(SimRuns.run(scenario.routing(Routing.ECMP), "merp").value(Metric.WORST_RATIO))
                .isGreaterThan(1.9);
        assertThat(SimRuns.run(scenario.routing(Routing.MEMR), "merp").value(Metric.WORST_RATIO))
                .isLessThan(1.25);
    }

    @Test
    void overloadedControllerShedsFlowsAndTheyStillFinish() {
        ScenarioBuilder scenario =
                SimRuns.on("tree:3x3").workload("pareto:2:1500KB").load(0.6).count(600);
        long offered = SimRuns.run(scenario, "merp").counters().get("controller_events");

        RunResult limited = SimRuns.run(scenario.controlRate(200), "merp");

        assertThat(limited.counters().get("controller_events")).isBetween(1L, offered / 3);
        assertThat(limited.value(Metric.UNFINISHED)).isZero();
    }

    private static Flow toH4(String source, int packets, long startNanos) {
        return new Flow(source + "@" + startNanos, source, "h4", packets * SEGMENT, startNanos);
    }
}
