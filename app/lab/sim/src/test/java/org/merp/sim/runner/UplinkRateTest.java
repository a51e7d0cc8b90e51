package org.merp.sim.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.merp.sim.SimRuns.SEGMENT;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.InputException;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

/** On two racks of two hosts at 1 Gbit/s, where a thousand packets take 12 ms. */
class UplinkRateTest {
    private static final long FAST_BPS = 4_000_000_000L;
    private static final long SLOW_BPS = 250_000_000;

    static Stream<String> schemes() {
        return EverySchemeTest.schemes();
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void everyFlowFinishesAndNoneBeatsItsTimeAlone(String scheme) {
        for (long uplinkBps : new long[] {FAST_BPS, SLOW_BPS}) {
            ScenarioBuilder scenario =
                    SimRuns.on("leafspine:3,2,4").uplinkRateBps(uplinkBps).count(100);
            if (uplinkBps == SLOW_BPS && List.of("homa", "dcpim").contains(scheme)) {
                // The time alone is that on one path, and a sprayed flow would use both slow uplinks.
                scenario.routing(Routing.ECMP);
            }
            RunResult run = SimRuns.run(scenario, scheme);

            assertThat(run.flows())
                    .hasSize(100)
                    .allMatch(flow -> flow.expansionRatio().orElse(0) >= 1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"pfabric", "dctcp", "rcp", "pdq", "srpt", "ps", "vdg"})
    void aFastUplinkCarriesTwoFlowsAtOnce(String scheme) {
        RunResult run = SimRuns.run(racks(FAST_BPS, flow("a", "h1", "h3", 1), flow("b", "h2", "h4", 1)), scheme);

        assertThat(millis(run, "a")).isBetween(12.0, 13.2);
        assertThat(millis(run, "b")).isBetween(12.0, 13.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"merp-paper", "pfabric", "dctcp", "rcp", "pdq"})
    void aLoneFlowFillsASlowUplink(String scheme) {
        assertThat(millis(SimRuns.run(racks(SLOW_BPS, flow("a", "h1", "h3", 1)), scheme), "a"))
                .isBetween(48.0, 52.8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"srpt", "ps", "vdg", "optimal"})
    void aLoneFluidFlowOnASlowUplinkHasARatioOfOne(String scheme) {
        RunResult run = SimRuns.run(racks(SLOW_BPS, flow("a", "h1", "h3", 1)), scheme);

        assertThat(run.value(Metric.WORST_RATIO)).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"srpt, 48, 144", "vdg, 48, 144", "optimal, 48, 144", "ps, 96, 144"})
    void fluidsShareASlowUplinkAtItsRate(String scheme, double a, double b) {
        RunResult run = SimRuns.run(racks(SLOW_BPS, flow("a", "h1", "h3", 1), flow("b", "h2", "h4", 2)), scheme);

        assertThat(millis(run, "a")).isCloseTo(a, within(0.2));
        assertThat(millis(run, "b")).isCloseTo(b, within(0.2));
    }

    @Test
    void optimalRefusesFlowsThatCannotFillTheLinkThatTheyShare() {
        ScenarioBuilder fast = racks(FAST_BPS, flow("a", "h1", "h3", 1), flow("b", "h2", "h4", 1));
        ScenarioBuilder slow = racks(SLOW_BPS, flow("near", "h4", "h3", 1), flow("far", "h1", "h3", 1));

        assertThatThrownBy(() -> SimRuns.run(fast, "optimal"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'a' also crosses a slower link");
        assertThatThrownBy(() -> SimRuns.run(slow, "optimal")).hasMessageContaining("'far' also crosses a slower link");
    }

    private static ScenarioBuilder racks(long uplinkBps, Flow... flows) {
        return SimRuns.on("tree:2x2", flows).uplinkRateBps(uplinkBps);
    }

    private static Flow flow(String id, String from, String to, int thousandsOfPackets) {
        return new Flow(id, from, to, thousandsOfPackets * 1000 * SEGMENT, 0);
    }

    private static double millis(RunResult run, String id) {
        return SimRuns.fctNanos(run, id) / 1e6;
    }
}
