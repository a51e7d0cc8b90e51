package org.merp.experiment.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.core.network.Link;
import org.merp.core.network.Path;
import org.merp.experiment.result.SortedSample;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.topology.Topology;

class TraceGeneratorTest {
    @ParameterizedTest
    @CsvSource({
        "star:4,uniform:1:3000,0",
        "tree:3x3,pareto:4:150KB,0",
        "fattree:4,pareto:4:150KB,4",
        "'leafspine:3,2,4',uniform:100:100,0"
    })
    void theBusiestLinkIsOfferedTheLoad(String topology, String sizes, int destinations) {
        Scenario scenario = Scenario.builder()
                .topology(Topology.parse(topology))
                .workload(sizes)
                .destinations(IntStream.rangeClosed(1, destinations)
                        .mapToObj(n -> "h" + n)
                        .toList())
                .load(0.8)
                .count(60_000)
                .build();
        List<Flow> flows = scenario.flows(1);
        Map<Link, Double> busyNanos = new HashMap<>();
        for (Flow flow : flows) {
            double wireBytes = flow.sizeBytes() + 40 * Math.ceil(flow.sizeBytes() / 1460.0);
            List<Path> paths = scenario.network().shortestPaths(flow.src(), flow.dst());
            paths.forEach(path ->
                    path.links().forEach(link -> busyNanos.merge(link, wireBytes * 8 / paths.size(), Double::sum)));
        }
        assertThat(Collections.max(busyNanos.values())
                        / flows.get(flows.size() - 1).startNanos())
                .isCloseTo(0.8, withinPercentage(3));
    }

    @Test
    void aSeedFixesTheTraceAndTheLoadOnlyStretchesIt() {
        Scenario light = Scenario.builder().load(0.2).count(50).build();
        List<Flow> heavy = light.toBuilder().load(0.8).build().flows(7);
        assertThat(light.flows(7)).isEqualTo(light.flows(7)).isNotEqualTo(light.flows(8));
        assertThat(heavy)
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("startNanos")
                .isEqualTo(light.flows(7));
        assertThat(heavy.get(49).startNanos() * 4)
                .isCloseTo(light.flows(7).get(49).startNanos(), within(4L));
    }

    @Test
    void gapsBetweenStartsAreExponential() {
        List<Flow> flows = Scenario.builder().count(20_000).build().flows(1);
        SortedSample gaps = new SortedSample(IntStream.range(1, flows.size())
                .mapToDouble(i -> flows.get(i).startNanos() - flows.get(i - 1).startNanos()));
        assertThat(gaps.median() / gaps.mean()).isCloseTo(Math.log(2), withinPercentage(3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.05, 2})
    void paretoSizesHaveTheMeanAskedForAndStopAtAHundredTimesIt(double shape) {
        SizeDistribution sizes = NamedDistributions.parse("pareto:" + shape + ":150KB");
        SortedSample drawn =
                new SortedSample(IntStream.range(0, 200_000).mapToDouble(i -> sizes.sizeAt((i + 0.5) / 200_000)));
        assertThat(drawn.mean()).isCloseTo(150_000, withinPercentage(0.1));
        assertThat(sizes.sizeAt(Math.nextDown(1.0))).isBetween(14_999_000L, 15_000_000L);
        assertThat(drawn.median() / drawn.quantile(0)).isCloseTo(Math.pow(2, 1 / shape), withinPercentage(0.5));
    }
}
