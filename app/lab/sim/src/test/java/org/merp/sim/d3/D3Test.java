package org.merp.sim.d3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.merp.sim.paced.PacedLinkTap.due;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;
import org.merp.sim.paced.PacedLinkTap;

class D3Test {
    private static final long MS = 1_000_000;

    /** The payload that takes a link 12 ms. */
    private static final long UNIT = 1000 * SimRuns.SEGMENT;

    @Test
    void flowGetsTheRateThatItsDeadlineNeedsAndAnEqualShareOfTheRest() {
        ScenarioBuilder scenario = SimRuns.on(
                "star:3", due("due", "h2", "h1", 6 * UNIT, 0, 120 * MS), new Flow("other", "h3", "h1", UNIT, 0));

        for (PacedLinkTap tap : List.of(
                PacedLinkTap.into("h1", scenario, D3::protocol), PacedLinkTap.into("h1", scenario, D3::stateful))) {
            assertThat(tap.share("due", MS, 6 * MS)).isCloseTo(0.6 + 0.4 / 2, within(0.03));
            assertThat(tap.share("other", MS, 6 * MS)).isCloseTo(0.4 / 2, within(0.03));
        }
    }

    @Test
    void firstComeIsFirstServedSoALaterTighterFlowIsQuenchedWherePdqMeetsBoth() {
        ScenarioBuilder scenario = SimRuns.on(
                "star:3", due("first", "h2", "h1", 3 * UNIT, 0, 60 * MS), due("tight", "h3", "h1", UNIT, MS, 15 * MS));

        for (String scheme : List.of("d3", "d3-stateful")) {
            assertThat(SimRuns.run(scenario, scheme)).satisfies(run -> {
                assertThat(run.flows()).map(flow -> flow.met().orElseThrow()).containsExactly(true, false);
                assertThat(run.value(Metric.GIVEN_UP)).isEqualTo(1);
            });
        }
        assertThat(SimRuns.run(scenario, "pdq").value(Metric.DEADLINES_MET)).isEqualTo(1);
    }

    @Test
    void flowThatDoesNotFitGetsWhatIsLeftFromD3AndNothingFromStatefulD3() {
        ScenarioBuilder scenario = SimRuns.on(
                "star:3",
                due("first", "h2", "h1", 6 * UNIT, 0, 120 * MS),
                due("second", "h3", "h1", 6 * UNIT, MS, 120 * MS));

        assertThat(PacedLinkTap.into("h1", scenario, D3::protocol).share("second", 2 * MS, 10 * MS))
                .isBetween(0.35, 0.6);
        assertThat(PacedLinkTap.into("h1", scenario, D3::stateful).share("second", 2 * MS, 10 * MS))
                .isZero();
    }
}
