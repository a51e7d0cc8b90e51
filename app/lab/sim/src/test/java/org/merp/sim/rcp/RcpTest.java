package org.merp.sim.rcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.merp.sim.paced.PacedLinkTap.due;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.result.Results;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

class RcpTest {
    /** Three flows share h1's link. One of them leaves a fourth two thirds of h4's. */
    @ParameterizedTest
    @ValueSource(strings = {"rcp", "d3", "d3-stateful"})
    void withoutDeadlinesRatesAreMaxMinFair(String scheme) {
        Results results = SimRuns.all(
                SimRuns.on(
                        "star:5",
                        new Flow("a", "h2", "h1", 1_000_000, 0),
                        new Flow("b", "h3", "h1", 2_000_000, 0),
                        new Flow("c", "h4", "h1", 3_000_000, 0),
                        new Flow("d", "h4", "h5", 1_500_000, 0)),
                scheme,
                "ps");

        for (String id : new String[] {"a", "b", "c", "d"}) {
            assertThat(SimRuns.fctNanos(results.runs().get(0), id))
                    .as(id)
                    .isCloseTo(SimRuns.fctNanos(results.runs().get(1), id), withinPercentage(6));
        }
    }

    @Test
    void flowThatCannotMeetItsDeadlineStillFinishes() {
        assertThat(SimRuns.fctNanos(
                        SimRuns.run(SimRuns.on("star:2", due("late", "h2", "h1", 146_000, 0, 1000)), "rcp"), "late"))
                .isBetween(1_200_000L, 1_400_000L);
    }
}
