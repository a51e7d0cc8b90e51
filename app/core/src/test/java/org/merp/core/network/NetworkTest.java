package org.merp.core.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.merp.core.DiamondNetwork;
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
}
