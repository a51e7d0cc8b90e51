package org.merp.sim.merp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.merp.sim.SimRuns.SEGMENT;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.result.SeedEstimate;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.scenario.ScenarioFile;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

/** The rows of {@code merp reproduce --only hard-traffic} with their own bounds, on other and fewer seeds. */
class SimulatedHardTrafficTest {
    private static final List<Long> SEEDS = List.of(11L, 12L, 13L);
    private static final double MEAN = 1.2;
    private static final long SECOND = 1_000_000_000;

    /** At full length: the baselines' worst ratios grow with the backlog, which a short trace does not build. */
    @ParameterizedTest
    @ValueSource(strings = {"near-overload", "overload"})
    void overloadedTreeKeepsItsOrder(String file) {
        assertMeetsTargets(scenario(file).seeds(SEEDS), 0.6);
    }

    @Test
    void incastCostsNoMoreThanItsBytes() {
        assertMeetsTargets(scenario("large-incast").count(200).seeds(SEEDS), 1.05);
    }

    @Test
    void tinyMessagesDoNotOverloadTheTree() {
        assertMeetsTargets(scenario("tiny-messages").seeds(SEEDS), 1.5);
    }

    /** With the file's stand-in sizes. One flow in 10,000 decides a seed's figure, so it takes five seeds. */
    @Test
    void smallMessagesKeepUpOnAFastFabric() {
        assertMeetsTargets(
                scenario("rpc")
                        .topology(Topology.parse("leafspine:4,4,4"))
                        .count(10_000)
                        .seeds(List.of(11L, 12L, 13L, 14L, 15L)),
                1.5);
    }

    @ParameterizedTest
    @CsvSource({"all-to-all, 1.05", "ring-step, 0.5"})
    void collectiveMeetsItsTargets(String file, double worst) {
        assertMeetsTargets(scenario(file), worst);
    }

    /** The mean misses its target in this row, which {@code merp reproduce} reports. */
    @Test
    void noFlowPaysTooMuchForTheLongOneNotStarving() {
        assertThat(worstOverBaselines(compare(scenario("starvation")))).isLessThanOrEqualTo(1);
    }

    @Test
    void onePacketFlowsPassIncasts() {
        Results results = compare(scenario("incast-mix"));

        assertThat(results.runsOf("merp").get(0).flows().stream()
                        .filter(flow -> flow.flow().sizeBytes() <= SEGMENT)
                        .mapToDouble(flow -> flow.expansionRatio().orElseThrow())
                        .max()
                        .orElseThrow())
                .isLessThanOrEqualTo(5);
        assertThat(worstOverBaselines(results)).isLessThanOrEqualTo(1.05);
        assertThat(meanOverBaselines(results)).isLessThanOrEqualTo(MEAN);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void table1HasVdgsAnswer(boolean fastPath) {
        assertSeconds(SimRuns.run(scenario("table-1").fastPath(fastPath), "merp"), 0.3, 0.7, 0.7);
    }

    /** Without the fast path only the controller can order the flows, so the setting must have reached it. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void table1HasSrptsAnswerWithoutFairness(boolean fastPath) {
        assertSeconds(SimRuns.run(scenario("table-1").fastPath(fastPath).fairness(0), "merp"), 0.3, 0.3, 1.0);
    }

    /** The fluid run has the same paths and no overhead, so only a flow that moved could end the step sooner. */
    @Test
    void ecmpLeavesCollidingFlowsOnTheirPaths() {
        Results results = SimRuns.all(scenario("ring-step").routing(Routing.ECMP), "merp", "vdg");
        double fluid = value(results, "vdg", 0, Metric.WORST_RATIO);

        assertThat(fluid).as("some flows collide").isGreaterThan(2);
        assertThat(value(results, "merp", 0, Metric.WORST_RATIO)).isGreaterThanOrEqualTo(fluid);
    }

    /** They are far apart, so that anything which followed a message would be sent before the run ends. */
    @ParameterizedTest
    @ValueSource(longs = {1, SEGMENT})
    void onePacketMessageCostsOnePacketAndOneAnswer(long sizeBytes) {
        Flow[] flows = IntStream.range(0, 3)
                .mapToObj(i -> new Flow("m" + i, "h1", "h9", sizeBytes, i * SECOND))
                .toArray(Flow[]::new);

        RunResult run = SimRuns.run(SimRuns.on("tree:3x3", flows), "merp");

        assertThat(run.value(Metric.UNFINISHED)).isZero();
        assertThat(run.counters()).containsEntry("packets_sent", 2L * flows.length);
    }

    /** If they took turns on the uplink, the last would have a ratio of four. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void fourFlowsFillAnUplinkFourTimesAsFast(boolean controller) {
        Flow[] flows = IntStream.rangeClosed(1, 4)
                .mapToObj(i -> new Flow("f" + i, "h" + i, "h" + (4 + i), 2000 * SEGMENT, 0))
                .toArray(Flow[]::new);
        ScenarioBuilder scenario = SimRuns.on("tree:2x4", flows).uplinkRateBps(4_000_000_000L);

        RunResult run = SimRuns.run(controller ? scenario : scenario.controllerOff(), "merp");

        assertThat(run.value(Metric.UNFINISHED)).isZero();
        assertThat(run.value(Metric.WORST_RATIO)).isLessThan(1.1);
    }

    private static ScenarioBuilder scenario(String name) {
        Path file = Path.of(System.getProperty("merp.home"), "test-scenarios", name + ".yaml");
        return ScenarioFile.read(file, Scenario.builder()).headerBytes(40);
    }

    private static void assertMeetsTargets(ScenarioBuilder scenario, double worst) {
        Results results = compare(scenario);

        assertThat(worstOverBaselines(results)).as("worst ratio").isLessThanOrEqualTo(worst);
        assertThat(meanOverBaselines(results)).as("mean FCT").isLessThanOrEqualTo(MEAN);
    }

    /** Runs MERP and the baselines, and checks that every flow finished and none was demoted. */
    private static Results compare(ScenarioBuilder scenario) {
        Results results = SimRuns.all(scenario, "merp", "pfabric", "dctcp", "vdg");
        for (RunResult run : results.runs()) {
            assertThat(run.value(Metric.UNFINISHED))
                    .as("unfinished under %s", run.scheme())
                    .isZero();
            assertThat(run.counters().getOrDefault("flows_demoted", 0L))
                    .as("demoted")
                    .isZero();
        }
        return results;
    }

    private static double worstOverBaselines(Results results) {
        Metric worst = Metric.WORST_RATIO;
        return median(
                results,
                seed -> value(results, "merp", seed, worst)
                        / Math.min(value(results, "pfabric", seed, worst), value(results, "dctcp", seed, worst)));
    }

    private static double meanOverBaselines(Results results) {
        Metric mean = Metric.MEAN_FCT;
        return median(
                results,
                seed -> value(results, "merp", seed, mean)
                        / Math.max(value(results, "pfabric", seed, mean), value(results, "vdg", seed, mean)));
    }

    private static double median(Results results, IntToDoubleFunction bySeedIndex) {
        return SeedEstimate.of(IntStream.range(0, results.runsOf("merp").size())
                        .mapToDouble(bySeedIndex)
                        .toArray())
                .median();
    }

    private static double value(Results results, String scheme, int seedIndex, Metric metric) {
        return results.runsOf(scheme).get(seedIndex).value(metric);
    }

    private static void assertSeconds(RunResult run, double a, double b, double c) {
        assertThat(SimRuns.fctNanos(run, "A") / 1e9).as("A").isCloseTo(a, withinPercentage(2));
        assertThat(SimRuns.fctNanos(run, "B") / 1e9).as("B").isCloseTo(b, withinPercentage(2));
        assertThat(SimRuns.fctNanos(run, "C") / 1e9).as("C").isCloseTo(c, withinPercentage(2));
    }
}
