package org.merp.core.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.core.DiamondNetwork.RATE_BPS;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.merp.core.DiamondNetwork;
import org.merp.core.RandomNetworks;
import org.merp.core.SampleDemand;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.network.PathSet;
import org.merp.core.rate.FlowDemand;

class MemrRouterTest {
    private static final String VIA_S1 = "h1>s3>s1>s4>h3";
    private static final String VIA_S2 = "h1>s3>s2>s4>h3";

    @Test
    void avoidsAPathThatIsCongestedOnlyDownstream() {
        assertThat(best(4, Map.of("s1>s4", List.of(fresh(2))))).hasToString(VIA_S2);
        assertThat(best(4, Map.of("s2>s4", List.of(fresh(2))))).hasToString(VIA_S1);
    }

    /** The paper's §5.2: the path with more bytes is the better one, because the new flow goes first there. */
    @Test
    void prefersLowLatencyToEvenLoad() {
        Map<String, List<SampleDemand>> tables =
                Map.of("s3>s1", List.of(fresh(1), fresh(1)), "s3>s2", List.of(fresh(4)));

        List<PathScore> scores = rank(DiamondNetwork.network(), 1, tables);

        assertThat(scores.get(0).path()).hasToString(VIA_S2);
        assertThat(scores).extracting(PathScore::expansionRatio).containsExactly(1.0, 3.0);
    }

    @Test
    void secondStageTakesThePathWhoseLastFlowSuffersLeast() {
        Map<String, List<SampleDemand>> tables = Map.of("s1>s4", List.of(fresh(4)), "s2>s4", List.of(fresh(10)));

        List<PathScore> scores = rank(DiamondNetwork.network(), 1, tables);

        assertThat(scores).extracting(PathScore::expansionRatio).containsExactly(1.0, 1.0);
        assertThat(scores).extracting(PathScore::tailRateBps).containsExactly(RATE_BPS / 1.1, RATE_BPS / 1.25);
        assertThat(scores.get(0).path()).hasToString(VIA_S2);
    }

    @Test
    void roundingDoesNotRobTheSecondStageOfATie() {
        for (int tenths = 41; tenths < 100; tenths++) {
            Map<String, List<SampleDemand>> tables =
                    Map.of("s1>s4", List.of(fresh(tenths / 10.0)), "s2>s4", List.of(fresh(10.3)));

            assertThat(best(1.1, tables)).hasToString(VIA_S2);
        }
    }

    @Test
    void congestionOnASharedLinkDoesNotHideTheDifference() {
        Map<String, List<SampleDemand>> tables =
                Map.of("s4>h3", List.of(fresh(3), fresh(3)), "s1>s4", List.of(fresh(2)));

        assertThat(best(4, tables)).hasToString(VIA_S2);
    }

    @Test
    void idleSlowPathLosesToIdleFastOne() {
        Network.Builder builder = Network.builder().addHost("h1").addHost("h3");
        List.of("s1", "s2", "s3", "s4").forEach(builder::addSwitch);
        builder.connect("h1", "s3", RATE_BPS, 0).connect("h3", "s4", RATE_BPS, 0);
        builder.connect("s3", "s1", RATE_BPS, 0).connect("s1", "s4", RATE_BPS / 10, 0);
        builder.connect("s3", "s2", RATE_BPS, 0).connect("s2", "s4", RATE_BPS, 0);

        assertThat(rank(builder.build(), 4, Map.of()))
                .extracting(PathScore::expansionRatio)
                .containsExactly(1.0, 10.0);
    }

    /** The search skips links, so it is checked against scoring every link of every path. */
    @Test
    void searchFindsThePathThatBruteForceDoes() {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            Network network = RandomNetworks.layered(random);
            Map<Link, LinkScore> scores = new HashMap<>();
            network.links()
                    .forEach(link -> scores.put(link, new LinkScore(1 + random.nextInt(4), 1 + random.nextInt(3))));
            List<Path> paths = network.shortestPaths("h0", "h1");
            Predicate<Link> tells =
                    link -> !paths.stream().allMatch(path -> path.links().contains(link));
            Function<Path, Stream<LinkScore>> along =
                    path -> path.links().stream().filter(tells).map(scores::get);
            Comparator<Path> order = Comparator.<Path>comparingDouble(path -> along.apply(path)
                            .mapToDouble(LinkScore::expansionRatio)
                            .max()
                            .orElse(0))
                    .thenComparingDouble(path -> -along.apply(path)
                            .mapToDouble(LinkScore::tailRateBps)
                            .min()
                            .orElse(0));
            Path current = paths.get(random.nextInt(paths.size()));
            Path best = Collections.min(paths, order);

            assertThat(MemrRouter.choose(network.pathSet("h0", "h1"), current, 0, scores::get))
                    .isEqualTo(order.compare(best, current) < 0 ? best : current);
            assertThat(MemrRouter.choose(network.pathSet("h0", "h1"), current, 3.5, scores::get))
                    .isEqualTo(current);
        }
    }

    private static Path best(double sizeBytes, Map<String, List<SampleDemand>> tables) {
        return rank(DiamondNetwork.network(), sizeBytes, tables).get(0).path();
    }

    private static List<PathScore> rank(Network network, double sizeBytes, Map<String, List<SampleDemand>> tables) {
        return rank(
                fresh(sizeBytes),
                network.pathSet("h1", "h3"),
                link -> tables.getOrDefault(link.toString(), List.of()),
                0);
    }

    private static SampleDemand fresh(double sizeBytes) {
        return new SampleDemand(sizeBytes, sizeBytes, 0);
    }

    private static List<PathScore> rank(
            FlowDemand flow,
            PathSet candidates,
            Function<Link, Collection<? extends FlowDemand>> tables,
            long nowNanos) {
        return MemrRouter.rank(candidates, link -> LinkScore.of(flow, tables.apply(link), link.rateBps(), nowNanos));
    }
}
