package org.merp.sim.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

/** What the papers of Homa, dcPIM and Swift say that their schemes do. */
class ModernBaselinesTest {
    @Test
    void homaSendsAloneAtLineRateAndLetsTheShorterMessagePass() {
        RunResult run = SimRuns.run(
                fast(
                        "star:3",
                        new Flow("long", "h1", "h3", 5_000_000, 0),
                        new Flow("short", "h2", "h3", 500_000, 100_000)),
                "homa");

        assertThat(run.flows().get(1).expansionRatio().orElseThrow()).isLessThan(1.1);
        assertThat((double) SimRuns.fctNanos(run, "long")).isCloseTo(5_500_000 / 1460 * 120, withinPercentage(1));
    }

    @Test
    void homaKeepsALinkBusyWhileItsFirstSenderServesAnother() {
        RunResult run = SimRuns.run(
                fast(
                        "star:4",
                        new Flow("elsewhere", "h1", "h4", 2_000_000, 0),
                        new Flow("blocked", "h1", "h3", 3_000_000, 0),
                        new Flow("second", "h2", "h3", 4_000_000, 0)),
                "homa");

        // The second has overtaken by the time that the first sender is free, and the link has never been idle.
        assertThat((double) SimRuns.fctNanos(run, "second")).isCloseTo(4_000_000 / 1460 * 120, withinPercentage(3));
        assertThat((double) SimRuns.fctNanos(run, "blocked")).isCloseTo(7_000_000 / 1460 * 120, withinPercentage(3));
    }

    @Test
    void dcpimSendsShortFlowsAtOnceAndQueuesLittleOfLongOnes() {
        assertThat(SimRuns.run(fast("star:2", new Flow("short", "h1", "h2", 20_000, 0)), "dcpim")
                        .value(Metric.WORST_RATIO))
                .isCloseTo(1, within(0.01));

        RunResult run = SimRuns.run(fast("star:41", incast(40, 1_000_000)), "dcpim");

        assertThat(run.value(Metric.PEAK_QUEUE)).as("a round trip is 36 KB").isLessThan(72_000);
        assertThat(run.value(Metric.GOODPUT)).isGreaterThan(85e9);
    }

    /** Its paper's incast has more flows than the path has room for packets, and needs windows below one. */
    @ParameterizedTest
    @ValueSource(ints = {4, 400})
    void swiftFillsTheLinkFairlyWithinTwiceItsTargetDelay(int flows) {
        RunResult run = SimRuns.run(
                fast("star:" + (flows + 1), incast(flows, Flow.ENDLESS_BYTES)).untilNanos(100_000_000), "swift");

        double rttBytes = 2846 * 12.5;
        double window = (run.value(Metric.MEAN_QUEUE) * (flows + 1) + rttBytes) / 1500 / flows;
        double targetRoundTrips = 2 + 1 / 7.5 + 10 * (1 / Math.sqrt(window) - 0.1) / (Math.sqrt(10) - 0.1);
        assertThat(run.value(Metric.GOODPUT)).isGreaterThan(95e9);
        assertThat(window * flows * 1500 / rttBytes).isBetween(0.75 * targetRoundTrips, 2 * targetRoundTrips);
        assertThat(run.value(Metric.LEAST_ENDLESS_GOODPUT)).isGreaterThan(0.8 * run.value(Metric.MEAN_ENDLESS_GOODPUT));
    }

    private static Flow[] incast(int senders, long sizeBytes) {
        return IntStream.rangeClosed(2, senders + 1)
                .mapToObj(host -> new Flow("f" + host, "h" + host, "h1", sizeBytes, 0))
                .toArray(Flow[]::new);
    }

    private static ScenarioBuilder fast(String topology, Flow... flows) {
        return SimRuns.on(topology, flows)
                .rateBps(100_000_000_000L)
                .delayNanos(650)
                .bufferPackets(333);
    }
}
