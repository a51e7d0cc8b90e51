package org.merp.sim.runner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.LinkFailure;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;
import org.merp.sim.SimRuns;

/** What must hold under any scheme. The engine itself fails a run whose packets do not add up. */
class EverySchemeTest {
    private static final int SCENARIOS = 60;

    /** Topologies, each with cables that it can lose together and stay connected. */
    private static final List<List<String>> NETWORKS = List.of(
            List.of("star:4"),
            List.of("tree:3x3"),
            List.of("leafspine:3,2,2", "l1-s1", "l2-s1"),
            List.of("fattree:4", "a1-e1", "a4-c3"));

    /** All but the one that takes only flows that arrive together. */
    static Stream<String> schemes() {
        return Schemes.names().stream().filter(name -> !name.equals("optimal"));
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void everyFlowFinishesAndNoneBeatsItsTimeAlone(String scheme) {
        for (int seed = 0; seed < SCENARIOS; seed++) {
            ScenarioBuilder scenario = randomScenario(new Random(seed * 7919L), scheme);

            RunResult run = SimRuns.run(scenario, scheme);

            Scenario built = scenario.build();
            // Sprayed, a small last packet can pass the full one before it, at each of a fat-tree's four inner links.
            double passingNanos = built.routing().orElseThrow() == Routing.SPRAY ? 4 * 12e12 / built.rateBps() : 0;
            assertThat(run.flows().stream()
                            .filter(flow -> flow.fctNanos().orElse(Long.MIN_VALUE)
                                    < built.aloneNanos(flow.flow()) - passingNanos))
                    .as("scenario %d: %s", seed, built.settings())
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void flowsThatAreCutOffAreUnfinishedAndTheRestFinish(String scheme) {
        ScenarioBuilder scenario = SimRuns.on(
                        "tree:2x2",
                        new Flow("under way", "h1", "h3", 1_000_000, 0),
                        new Flow("local", "h1", "h2", 2_000_000, 0),
                        new Flow("late", "h4", "h2", 1000, 20_000_000))
                .failures(List.of(LinkFailure.parse("e2-c1@1ms")));

        assertThat(SimRuns.run(scenario, scheme).flows())
                .extracting(FlowResult::isFinished)
                .containsExactly(false, true, false);
    }

    private static ScenarioBuilder randomScenario(Random random, String scheme) {
        List<String> network = pick(random, NETWORKS);
        long rateBps = pick(random, List.of(20_000_000L, 1_000_000_000L, 100_000_000_000L));
        ScenarioBuilder scenario = SimRuns.on(network.get(0))
                .rateBps(rateBps)
                .delayNanos(pick(random, List.of(0L, 1000L, 10_000L)))
                .bufferPackets(pick(random, List.of(3, 20, 100)))
                .headerBytes(pick(random, List.of(1, 40, 90)));
        List<Routing> routings =
                List.copyOf(Schemes.find(scheme, scenario.build()).routings());
        int hosts = scenario.build().network().hosts().size();
        int spanNanos = (int) (200 * 12e12 / rateBps);
        List<Flow> flows = new ArrayList<>();
        for (int i = random.nextInt(30); i >= 0; i--) {
            int from = random.nextInt(hosts);
            int to = (from + 1 + random.nextInt(hosts - 1)) % hosts;
            long sizeBytes = pick(random, List.of(0, 1, 1460, 1461, random.nextInt(30_000), random.nextInt(600_000)));
            long startNanos = random.nextBoolean() ? 0 : random.nextInt(spanNanos);
            flows.add(new Flow("f" + i, "h" + (from + 1), "h" + (to + 1), sizeBytes, startNanos));
        }
        List<LinkFailure> failures = network.stream()
                .skip(1)
                .limit(random.nextInt(3))
                .map(cable -> LinkFailure.parse(cable + "@" + random.nextInt(spanNanos) + "ns"))
                .toList();
        return scenario.flows(flows).failures(failures).routing(pick(random, routings));
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
