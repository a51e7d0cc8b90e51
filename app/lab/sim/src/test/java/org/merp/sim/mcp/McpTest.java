package org.merp.sim.mcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.sim.SimRuns.SEGMENT;

import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

/** A flow of 1,000 packets takes 12 ms alone. */
class McpTest {
    @Test
    void loneFlowFinishesShortlyBeforeItsDeadline() {
        RunResult run = SimRuns.run(SimRuns.on("tree:3x3", due("a", "h9", 1000, 30)), "mcp");

        assertThat(SimRuns.fctNanos(run, "a")).isBetween(24_000_000L, 30_000_000L);
    }

    /** The paper's motivating example: a flow that needs far more than its fair share, throughout. */
    @Test
    void flowThatNeedsMostOfALinkGetsItWhereDctcpAndD2tcpFail() {
        ScenarioBuilder scenario = SimRuns.on(
                "tree:3x3", due("tight", "h4", 1000, 20), due("b", "h5", 1000, 120), due("c", "h7", 1000, 120));

        assertThat(SimRuns.run(scenario, "mcp").value(Metric.DEADLINES_MET)).isEqualTo(1);
        assertThat(SimRuns.run(scenario, "d2tcp").value(Metric.DEADLINES_MET)).isLessThan(1);
        assertThat(SimRuns.run(scenario, "dctcp").value(Metric.DEADLINES_MET)).isLessThan(1);
    }

    @Test
    void ofTwoFlowsThatDoNotBothFitOneIsGivenUpInTimeForTheOther() {
        RunResult run = SimRuns.run(SimRuns.on("tree:3x3", due("a", "h4", 1000, 16), due("b", "h7", 1000, 22)), "mcp");

        assertThat(run.value(Metric.GIVEN_UP)).isEqualTo(1);
        assertThat(run.value(Metric.DEADLINES_MET)).isEqualTo(0.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mcp", "d2tcp"})
    void flowsWithoutDeadlinesRunAsDctcp(String scheme) {
        ScenarioBuilder scenario = SimRuns.on("tree:3x3").load(0.8).count(200);

        assertThat(SimRuns.run(scenario, scheme).flows())
                .isEqualTo(SimRuns.run(scenario, "dctcp").flows());
    }

    private static Flow due(String id, String source, int packets, long millis) {
        return new Flow(id, source, "h1", packets * SEGMENT, 0, OptionalLong.of(millis * 1_000_000));
    }
}
