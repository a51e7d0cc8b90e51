package org.merp.sim.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Flow;
import org.merp.experiment.workload.Incasts;
import org.merp.sim.SimRuns;

/** Flows that wait for others, endless flows, and what is measured of the network. */
class JobsTest {
    static Stream<String> schemes() {
        return EverySchemeTest.schemes();
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void flowStartsWhenTheLastThatItWaitsForHasEndedOrAtItsOwnTime(String scheme) {
        RunResult run = SimRuns.run(
                SimRuns.on(
                        "star:6",
                        new Flow("next", "h2", "h5", 5000, 0).inJob(List.of("long", "short"), "reduce"),
                        new Flow("long", "h1", "h2", 500_000, 0).inJob(List.of(), "map"),
                        new Flow("short", "h3", "h4", 5000, 1000).inJob(List.of(), "map"),
                        new Flow("late", "h4", "h6", 5000, 90_000_000).inJob(List.of("short"), ""),
                        new Flow("alone", "h6", "h1", 5000, 95_000_000)),
                scheme);

        List<FlowResult> flows = run.flows();
        assertThat(flows)
                .extracting(flow -> flow.flow().id())
                .containsExactly("long", "short", "next", "late", "alone");
        assertThat(flows.get(2).flow().startNanos()).isEqualTo(flows.get(0).endNanos());
        assertThat(flows.get(3).flow().startNanos()).isEqualTo(90_000_000);
        assertThat(run.value(Metric.MEAN_CCT)).isEqualTo(flows.get(2).endNanos() / 2.0);
        assertThat(run.value(Metric.JOBS)).isEqualTo(1);
        assertThat(run.value(Metric.MEAN_JCT)).isEqualTo((double) flows.get(3).endNanos());
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void endlessFlowsFillTheirLinkUntilTheRunEnds(String scheme) {
        RunResult run = SimRuns.run(
                SimRuns.on(
                                "star:3",
                                new Flow("a", "h1", "h3", Flow.ENDLESS_BYTES, 0),
                                new Flow("b", "h2", "h3", Flow.ENDLESS_BYTES, 0))
                        .untilNanos(100_000_000),
                scheme);

        assertThat(run.value(Metric.UNFINISHED)).isZero();
        assertThat(run.value(Metric.GOODPUT)).isBetween(0.85e9, 1e9 * 1460 / 1500 + 1000);
        assertThat(2 * run.value(Metric.MEAN_ENDLESS_GOODPUT))
                .isCloseTo(run.value(Metric.GOODPUT), withinPercentage(0.01));
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void everyFlowFinishesOnLinksOfManyRates(String scheme, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("network.yaml"), """
                version: 1
                hosts: [a, b, c, d]
                switches: [left, up, down, right]
                links: [[a, left, 10G, 1us], [b, left, 1G, 9us], [c, right, 2500M, 1us], [d, right, 10G, 2us],
                  [left, up, 40G, 20us], [up, right, 40G, 1us], [left, down, 5G, 1us], [down, right, 2G, 1us]]
                """);

        RunResult run = SimRuns.run(
                SimRuns.on("star:2").topology(Topology.read(file)).load(0.5).count(100), scheme);

        assertThat(run.value(Metric.UNFINISHED)).isZero();
        assertThat(run.value(Metric.MEDIAN_RATIO)).isBetween(1.0, 10.0);
    }

    @Test
    void ringAllReduceTakesItsStepsOneAfterAnother() {
        RunResult run = SimRuns.run(SimRuns.on("star:4").workload("all-reduce:" + 400 * SimRuns.SEGMENT), "ps");

        // Six steps, each of 100 packets over two links.
        assertThat(run.value(Metric.MEAN_JCT)).isEqualTo(6 * (101 * 12_000 + 20_000));
    }

    /** The mean wait of M/D/1 is ρ ÷ 2(1 − ρ) packet times, and so ρ times that many packets wait. */
    @Test
    void queueOfPoissonPacketsIsWhatTheoryGives() {
        List<String> senders =
                IntStream.rangeClosed(2, 201).mapToObj(host -> "h" + host).toList();
        RunResult run = SimRuns.run(
                SimRuns.on("star:201")
                        .sources(senders)
                        .destinations(List.of("h1"))
                        .workload("uniform:1460:1460")
                        .load(0.8)
                        .count(60_000)
                        .warmUp(0.1),
                "homa");

        // Homa acknowledges nothing, so only one port of the switch sends.
        assertThat(run.value(Metric.MEAN_QUEUE)).isCloseTo(1500 * 0.8 * 0.8 / (2 * 0.2), withinPercentage(10));
        assertThat(run.value(Metric.GOODPUT)).isCloseTo(0.8e9 * 1460 / 1500, withinPercentage(2));
        assertThat(run.measured()).hasSize(54_000);
    }

    @Test
    void incastsTakeTheirShareOfTheLoad() {
        List<Flow> flows = SimRuns.on("star:20")
                .workload("uniform:1460:1460")
                .incasts(Incasts.parse("10:14600:0.25"))
                .load(0.4)
                .count(90_000)
                .build()
                .flows(1);

        double nanos = (double) flows.get(flows.size() - 1).startNanos();
        Map<String, List<Flow>> incasts =
                flows.stream().filter(flow -> !flow.coflow().isEmpty()).collect(Collectors.groupingBy(Flow::coflow));
        assertThat(90_000 * 12_000 / nanos / 20).isCloseTo(0.3, withinPercentage(2));
        assertThat(incasts.size() * 1_200_000 / nanos / 20).isCloseTo(0.1, withinPercentage(15));
        assertThat(incasts.values()).allSatisfy(incast -> {
            assertThat(incast).extracting(Flow::src).hasSize(10).doesNotHaveDuplicates();
            assertThat(incast.stream()
                            .map(flow -> flow.dst() + "@" + flow.startNanos())
                            .distinct())
                    .hasSize(1);
        });
    }

    @Test
    void sprayLetsOneFlowUseEveryPath() {
        ScenarioBuilder scenario = SimRuns.on("leafspine:2,4,1", new Flow("one", "h1", "h2", 5_000_000, 0))
                .uplinkRateBps(250_000_000);

        long sprayed = SimRuns.fctNanos(SimRuns.run(scenario, "homa"), "one");
        long hashed = SimRuns.fctNanos(SimRuns.run(scenario.routing(Routing.ECMP), "homa"), "one");

        assertThat((double) hashed / sprayed).isCloseTo(4, withinPercentage(3));
    }
}
