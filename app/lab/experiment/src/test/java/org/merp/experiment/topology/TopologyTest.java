package org.merp.experiment.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;

class TopologyTest {
    @ParameterizedTest
    @CsvSource({"star:5,5,1,5", "tree:3x3,9,4,12", "fattree:4,16,20,48", "'leafspine:4,2,8',32,6,40"})
    void eachShapeHasItsHostsSwitchesAndCables(String spec, int hosts, int switches, int cables) {
        Network network = build(spec);
        assertThat(network.hosts()).hasSize(hosts).startsWith("h1").endsWith("h" + hosts);
        assertThat(network.switches()).hasSize(switches);
        assertThat(network.links()).hasSize(2 * cables);
    }

    @Test
    void aFatTreeIsNamedPodByPod() {
        Network network = build("fattree:4");
        assertThat(network.linksFrom("e3")).extracting(Link::to).containsExactly("h5", "h6", "a3", "a4");
        assertThat(network.linksFrom("a4")).extracting(Link::to).containsExactly("e3", "e4", "c3", "c4");
        assertThat(network.shortestPaths("h1", "h3")).hasSize(2);
        assertThat(network.shortestPaths("h1", "h16")).hasSize(4);
    }

    @ParameterizedTest
    @CsvSource({
        "fattree:5,even K",
        "star:1,fewer than two",
        "ring:4,not a topology",
        "'leafspine:2,0,2',no spine",
        "star:8193,limit",
        "fattree:999999999998,limit",
        "tree:4294967296x4294967296,limit",
        "'leafspine:1000,1000,1',cables"
    })
    void impossibleAndHugeShapesAreRefusedUnbuilt(String spec, String reason) {
        assertThatThrownBy(() -> Topology.parse(spec))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    private static Network build(String spec) {
        return Topology.parse(spec).build(1_000_000_000, 10_000);
    }
}
