package org.merp.sim.conga;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.sim.SimRuns.SEGMENT;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

class CongaTest {
    @Test
    void estimatorFollowsALinksUseAndForgetsIt() {
        RateEstimator estimator = new RateEstimator(1_000_000_000, 160_000);
        long nowNanos = 0;
        for (; nowNanos < 2_000_000; nowNanos += 24_000) {
            estimator.add(1500, nowNanos);
        }

        assertThat(estimator.level(nowNanos)).isBetween(3, 4);
        assertThat(estimator.level(nowNanos + 1_000_000)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"merp", "merp-paper", "pfabric", "newreno"})
    void flowsThatEcmpWouldCollideGetAnUplinkEach(String scheme) {
        Flow[] flows = IntStream.range(0, 4)
                .mapToObj(i -> new Flow("f" + i, "h" + (i + 1), "h" + (i + 5), 1000 * SEGMENT, i * 1_000_000L))
                .toArray(Flow[]::new);
        ScenarioBuilder scenario = SimRuns.on("leafspine:2,4,4", flows);

        assertThat(worstRatio(scenario, Routing.ECMP, scheme)).isGreaterThan(1.5);
        assertThat(worstRatio(scenario, Routing.CONGA, scheme)).isLessThan(1.1);
    }

    /** The congestion is on a spine's link to the last leaf, so the first leaf can learn of it only by feedback. */
    @Test
    void feedbackSteersFlowsAwayFromRemoteCongestion() {
        Flow[] flows = IntStream.rangeClosed(0, 40)
                .mapToObj(i -> i == 0
                        ? new Flow("long", "h3", "h6", 6000 * SEGMENT, 0)
                        : new Flow("f" + i, "h1", "h5", 50 * SEGMENT, i * 1_500_000L))
                .toArray(Flow[]::new);
        ScenarioBuilder scenario = SimRuns.on("leafspine:3,2,2", flows);

        long ecmpNanos = SimRuns.fctNanos(SimRuns.run(scenario.routing(Routing.ECMP), "pfabric"), "long");
        long congaNanos = SimRuns.fctNanos(SimRuns.run(scenario.routing(Routing.CONGA), "pfabric"), "long");

        long aloneNanos = 6000 * 12_000;
        assertThat(congaNanos - aloneNanos).isLessThan((ecmpNanos - aloneNanos) / 4);
    }

    private static double worstRatio(ScenarioBuilder scenario, Routing routing, String scheme) {
        return SimRuns.run(scenario.routing(routing), scheme).value(Metric.WORST_RATIO);
    }
}
