package org.merp.sim.d2tcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.merp.sim.SimRuns.SEGMENT;

import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

class D2tcpTest {
    /** At three quarters of the first window, 750 packets take 100 round trips. */
    @ParameterizedTest
    @CsvSource({"100, 0.25", "200, 0.5", "1000, 0.5", "50, 0.0625", "1, 0.0625"})
    void penaltyIsCongestionToThePowerOfAnImminenceFromAHalfToTwo(long roundTripsLeft, double penalty) {
        assertThat(new D2tcpWindow(100, 750, roundTripsLeft * 1000).penalty(0.25, 1000, 0))
                .isCloseTo(penalty, within(1e-9));
    }

    /** Each flow would take 36 ms alone, and so 216 ms on a fair share. */
    @Test
    void flowsNearTheirDeadlinesTakeMoreThanTheFairShareThatDctcpGivesThem() {
        Flow[] flows = IntStream.rangeClosed(2, 7)
                .mapToObj(host -> new Flow(
                        "f" + host,
                        "h" + host,
                        "h1",
                        3000 * SEGMENT,
                        0,
                        OptionalLong.of(host % 2 == 0 ? 200_000_000 : 1_000_000_000)))
                .toArray(Flow[]::new);
        ScenarioBuilder scenario = SimRuns.on("star:7", flows).delayNanos(100_000);

        assertThat(SimRuns.run(scenario, "dctcp").value(Metric.DEADLINES_MET)).isLessThan(1);
        assertThat(SimRuns.run(scenario, "d2tcp").value(Metric.DEADLINES_MET)).isEqualTo(1);
    }
}
