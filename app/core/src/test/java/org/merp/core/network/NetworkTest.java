package org.merp.core.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.merp.core.DiamondNetwork;
import org.merp.core.RandomNetworks;
import org.merp.core.flow.FlowKey;
import org.merp.core.route.Ecmp;

class NetworkTest {
    private final Network network = DiamondNetwork.network();

    @Test
    void findsEveryShortestPathAndNoLongerOne() {
        assertThat(network.shortestPaths("h1", "h3"))
                .extracting(Path::toString)
                .containsExactly("h1>s3>s1>s4>h3", "h1>s3>s2>s4>h3");
        assertThat(network.shortestPaths("h1", "h2")).extracting(Path::toString).containsExactly("h1>s3>h2");
    }

    @Test
    void takesADetourWhenEveryDirectPathIsCut() {
        assertThat(network.without("s3", "s1").without("s4", "s2").shortestPaths("h1", "h3"))
                .extracting(Path::toString)
                .containsExactly("h1>s3>s2>s5>s1>s4>h3");
    }

    @Test
    void hostsNeverForward() {
        Network chain = Network.builder()
                .addHost("a")
                .addHost("b")
                .addHost("c")
                .connect("a", "b", 1, 0)
                .connect("b", "c", 1, 0)
                .build();

        assertThat(chain.shortestPaths("a", "c")).isEmpty();
        assertThat(chain.shortestPaths("a", "unknown")).isEmpty();
    }

    @Test
    void ecmpSpreadsConsecutivePortsEvenly() {
        Map<Path, Long> counts = IntStream.range(0, 2000)
                .mapToObj(port -> Ecmp.path(network, "h1", "h3", new FlowKey(1, 3, port, 9))
                        .orElseThrow())
                .collect(Collectors.groupingBy(path -> path, Collectors.counting()));

        assertThat(counts.values()).hasSize(2).allMatch(count -> count > 900);
    }

    @Test
    void shortestPathsAreThoseThatBruteForceFinds() {
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            Network tangle = RandomNetworks.tangled(random);
            for (String end : List.of("h1", "s1")) {
                List<List<Link>> walks =
                        tangle.linksFrom("h0").stream().map(List::of).collect(Collectors.toList());
                Predicate<List<Link>> arrives =
                        walk -> walk.get(walk.size() - 1).to().equals(end);
                for (int hops = 1; hops < 5 && walks.stream().noneMatch(arrives); hops++) {
                    walks = oneHopOn(tangle, walks);
                }
                walks.removeIf(arrives.negate());

                assertThat(tangle.shortestPaths("h0", end))
                        .extracting(Path::links)
                        .isEqualTo(walks);
            }
        }
    }

    private static List<List<Link>> oneHopOn(Network tangle, List<List<Link>> walks) {
        List<List<Link>> longer = new ArrayList<>();
        for (List<Link> walk : walks) {
            String at = walk.get(walk.size() - 1).to();
            for (Link link : tangle.isHost(at) ? List.<Link>of() : tangle.linksFrom(at)) {
                longer.add(Stream.concat(walk.stream(), Stream.of(link)).collect(Collectors.toList()));
            }
        }
        return longer;
    }
}
