package org.merp.experiment.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.core.network.Link;
import org.merp.experiment.InputException;
import org.merp.experiment.scenario.LinkFailure;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Flow;

class TopologyFileTest {
    private static final String OWN = """
            version: 1
            hosts: [Web-1, db, cache]
            switches: [left, fast, slow, right]
            links:
              - [Web-1, left, 10G, 1us]
              - {from: db, to: right, rate: 10G, delay: 1us}
              - [cache, right, 1G, 1us]
              - [left, slow, 1G, 1us]
              - [slow, right, 1G, 1us]
              - [left, fast, 40G, 50us]
              - [fast, right, 40G, 50us]
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "conweave-fat-k4-os2.txt,32,20,64,100000000000,1000,6",
        "ns3rdma-topology.txt,3,1,3,40000000000,1000,2",
        "htsim-leaf-spine-tiny.topo,32,6,40,100000000000,1000,4",
        "p4tutorials-pod-topology.json,4,4,8,1000000000,10000,4"
    })
    void publishedFilesLoadAsTheyAre(
            String name, int hosts, int switches, int cables, long rateBps, long delayNanos, int hops) {
        Path file = Path.of(System.getProperty("merp.home"), "..", "shared", "topologies", name);
        assumeTrue(Files.exists(file), name + " is absent");

        Scenario scenario = Scenario.builder().topology(Topology.read(file)).build();

        assertThat(scenario.network().hosts()).hasSize(hosts).startsWith("h1").endsWith("h" + hosts);
        assertThat(scenario.network().switches()).hasSize(switches);
        assertThat(scenario.network().links())
                .hasSize(2 * cables)
                .allMatch(link -> link.rateBps() == rateBps && link.delayNanos() == delayNanos);
        assertThat(scenario.longestPath().links()).hasSize(hops);
    }

    @Test
    void threeTiersOfHtsimsAreTheFatTree() throws IOException {
        String tier = "Tier %d\nDownlink_speed_Gbps 1\nDownlink_Latency_ns 10\nRadix_Down %d\nRadix_Up 2\n";
        Topology read = read(
                "Nodes 16\nTiers 3\nPodsize 4\n" + tier.formatted(0, 2) + tier.formatted(1, 2) + tier.formatted(2, 4));

        assertThat(read.build(1_000_000_000, 10).links())
                .isEqualTo(Topology.parse("fattree:4").build(1_000_000_000, 10).links());
    }

    @Test
    void timeAloneIsThatOfTheBestPathForTheSize() throws IOException {
        Scenario scenario = on(OWN).build();

        // One packet: 1.2 + 12 + 12 + 1.2 us and four delays. Many: 10 Gbit/s, by the far way.
        assertThat(scenario.aloneNanos(new Flow("small", "Web-1", "db", 1460, 0)))
                .isEqualTo(30_400);
        assertThat(scenario.aloneNanos(new Flow("large", "Web-1", "db", 1_460_000, 0)))
                .isEqualTo(1_200_000 + 1800 + 102_000);
        assertThat(scenario.longestPath()).hasToString("Web-1>left>fast>right>cache");
    }

    @Test
    void loadFillsTheLinkThatIsSlowestForItsTraffic() throws IOException {
        List<Flow> flows = on(OWN).sources(List.of("web-1"))
                .destinations(List.of("DB"))
                .workload("uniform:1460:1460")
                .load(0.5)
                .count(20_000)
                .build()
                .flows(1);

        // Half of the packets cross a link of 1 Gbit/s, and take 12 us there.
        assertThat(flows.get(flows.size() - 1).startNanos() / 20_000.0).isCloseTo(12_000, withinPercentage(2));
    }

    @Test
    void rateScalesAFileThatStatesAllAndFillsOneThatDoesNot() throws IOException {
        assertThat(on(OWN).rateBps(10_000_000).build().network().links().stream()
                        .map(Link::rateBps)
                        .distinct())
                .containsExactly(10_000_000L, 1_000_000L, 40_000_000L);
        assertThat(on(OWN.replace("right, 1G, 1us", "right")).rateBps(5_000_000).build().network().links().stream()
                        .map(Link::rateBps)
                        .distinct())
                .containsExactly(10_000_000_000L, 5_000_000L, 1_000_000_000L, 40_000_000_000L);
    }

    @Test
    void failuresAndTracesUseTheFilesOwnNamesAndNumbers() throws IOException {
        assertThat(on(OWN).failures(List.of(LinkFailure.parse("WEB-1-left@1ms")))
                        .build()
                        .failures())
                .containsExactly(new LinkFailure("Web-1", "left", 1_000_000));

        Path trace = Files.writeString(folder.resolve("trace"), "1\n3 1 3 100 5000 0\n");
        assertThat(on("4 1 3\n0\n0 1 1Gbps 1us 0\n0 2 1Gbps 1us 0\n0 3 1Gbps 1us 0\n")
                        .flowsFile(trace)
                        .build()
                        .flows(1))
                .containsExactly(new Flow("1", "h3", "h1", 5000, 0));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "version: 1/hosts: [a, b]/switches: [s,t]/links: [[a,s], [b,t]] | :2: the topology is not connected",
                "version: 1/hosts: [a, b]/switches: [s]/links:/- [a, s]/- [b, z] | :6: no host or switch is named 'z'",
                "version: 1/hosts: [a, b]/switches: [s]/links:/- [a, s]/- [s, a] | :6: the host a has a second link",
                "version: 1/hosts: [a, b]/switches: [s]/links:/- [a, s, 1G, 5] | :5: '5'",
                "version: 1/hosts: [a, b]/switches: [s]/links:/- {from: a, to: s, rat: 1G} | :5: unknown key 'rat'",
                "version: 1/hosts: [a, A]/switches: [s]/links: [] | :2: the name A is already used",
                "version: 1/hosts: ['a b']/switches: [s]/links: [] | :2: 'a b' is no name",
                "version: 2/hosts: [a] | :1: this MERP reads only topologies of version 1",
                "{devices: {}} | :1: this is an ONOS network configuration",
                "3 1 3/2/0 2 1Gbps 1us 0/1 2 1Gbps 1us 0 | :1: 3 links are declared, but 2 rows follow",
                "3 1 2/2/0 2 1Gbps 1us 0/1 3 1Gbps 1us 0 | :4: there is no node 3",
                "3 1 2/2/0 2 1Gbps 1us 0.01/1 2 1Gbps 1us 0 | :3: links that lose packets",
                "999999999 1 2/2 | :1: 999,999,999 nodes; the limit",
                "Nodes 30/Tiers 2/Tier 0/Radix_Down 8 | :4: 30 cannot be divided"
            })
    void whatIsNoNetworkIsRefusedByLine(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private ScenarioBuilder on(String text) throws IOException {
        return Scenario.builder().topology(read(text));
    }

    private Topology read(String text) throws IOException {
        return Topology.read(Files.writeString(folder.resolve("network"), text));
    }
}
