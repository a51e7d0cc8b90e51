package org.merp.experiment.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.experiment.result.TimelineChoice;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Flow;

/** Hosts have 1 Gbit/s, at which a full packet takes 12 µs, and every link has a delay of 10 µs. */
class UplinkSettingTest {
    @ParameterizedTest
    @CsvSource({"tree:3x3, 6", "'leafspine:3,2,2', 12", "fattree:4, 64"})
    void setsTheLinksBetweenSwitchesAndNoOthers(String topology, int uplinks) {
        Network network = on(topology, "4G").build().network();

        assertThat(network.links())
                .filteredOn(link -> link.rateBps() == 4_000_000_000L)
                .hasSize(uplinks)
                .noneMatch(link -> network.isHost(link.from()) || network.isHost(link.to()));
        assertThat(network.links())
                .filteredOn(link -> link.rateBps() == 1_000_000_000)
                .hasSize(2 * network.hosts().size());
    }

    @Test
    void followsTheRateAndIsNotRecordedUnlessGiven() {
        Scenario plain = Scenario.builder().rateBps(5_000_000).build();

        assertThat(plain.network().links()).extracting(Link::rateBps).containsOnly(5_000_000L);
        assertThat(plain.settings()).doesNotContainKey("uplink-rate");
        assertThat(on("tree:3x3", "2.5G").build().toBuilder().build().settings())
                .containsEntry("uplink-rate", "2500M");
    }

    /** The first packet crosses every link, and each later one adds its time on the slowest. */
    @ParameterizedTest
    @CsvSource({
        "4G, h4, 1, 70", // 12 + 3 + 3 + 12, and 40 of delay
        "4G, h4, 10, 178", // and 9 × 12
        "250M, h4, 1, 160", // 12 + 48 + 48 + 12, and 40 of delay
        "250M, h4, 10, 592", // and 9 × 48
        "250M, h2, 10, 152" // within the rack: 12 + 12, 20 of delay, and 9 × 12
    })
    void timeAloneCountsEachLinkAtItsOwnRate(String uplinkRate, String to, int packets, double micros) {
        Scenario scenario = on("tree:3x3", uplinkRate).build();

        assertThat(scenario.aloneNanos(new Flow("a", "h1", to, 1460L * packets, 0)))
                .isCloseTo(1000 * micros, within(1e-3));
    }

    /** Of all flows a host's link carries 1/9 and a rack's uplink 1/4. Each flow is one full packet. */
    @ParameterizedTest
    @CsvSource({
        "1G, 6000", // 12 µs / 4, over the load
        "2G, 3000", // 6 µs / 4
        "4G, 2667", // 12 µs / 9, since the hosts' links are now the busiest
        "250M, 24000" // 48 µs / 4
    })
    void loadIsThatOfTheLinkThatIsBusyLongest(String uplinkRate, double meanGapNanos) {
        List<Flow> flows = on("tree:3x3", uplinkRate)
                .workload("uniform:1460:1460")
                .load(0.5)
                .count(40_001)
                .build()
                .flows(1);

        assertThat(flows.get(40_000).startNanos() / 40_000.0).isCloseTo(meanGapNanos, withinPercentage(2));
    }

    @ParameterizedTest
    @CsvSource({"1G, e1>c1", "4G, e2>h4"})
    void theTimelineIsOfTheLinkThatIsBusyLongest(String uplinkRate, String link) {
        List<Flow> flows = List.of(
                new Flow("a", "h1", "h4", 100_000, 0),
                new Flow("b", "h2", "h4", 100_000, 0),
                new Flow("c", "h3", "h7", 100_000, 0));

        assertThat(TimelineChoice.busiest(on("tree:3x3", uplinkRate).build(), flows)
                        .link())
                .hasToString(link);
    }

    @ParameterizedTest
    @CsvSource({
        "star:4, 4G, star:4 has no link between switches",
        "tree:3x3, 0, from 10K to 10T",
        "tree:3x3, 11T, from 10K to 10T",
        "tree:3x3, fast, a rate in bits a second"
    })
    void aMistakeIsNamed(String topology, String uplinkRate, String reason) {
        assertThatThrownBy(() -> on(topology, uplinkRate).build())
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("--uplink-rate: ")
                .hasMessageContaining(reason);
    }

    private static ScenarioBuilder on(String topology, String uplinkRate) {
        ScenarioBuilder builder = Scenario.builder().topology(Topology.parse(topology));
        Setting.UPLINK_RATE.apply(builder, uplinkRate, "--uplink-rate", Path.of(""));
        return builder;
    }
}
