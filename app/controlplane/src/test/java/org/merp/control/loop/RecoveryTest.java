package org.merp.control.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.merp.control.packet.ReportFrames;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.transport.wire.PacketType;

class RecoveryTest {
    private final ControlPlaneRig bench = ControlPlaneRig.discovered(false);

    @Test
    void restartedControllerWritesNothingWhileSwitchesTrickleBack() {
        bench.restart();

        for (String name : List.of("l1", "s1", "l2", "l3", "s2")) {
            bench.connect(name);
            bench.run(3000);
        }

        assertThat(bench.writes).isEmpty();
        assertThat(bench.announced).containsExactly(new TopologyCounts(5, 6, 6));
    }

    @Test
    void restartedControllerRemovesOrphansAndAddsWhatIsMissing() {
        Map<Object, SwitchEntry> before = Map.copyOf(bench.table("s1"));
        List<SwitchEntry> orphans =
                List.of(new RouteEntry(ReportFrames.ip(99), List.of(1)), new PathEntry(ReportFrames.key(1, 3, 9), 2));
        orphans.forEach(orphan -> bench.table("s1").put(orphan.key(), orphan));
        bench.table("s1").remove(new RouteEntry(ReportFrames.ip(5), List.of()).key());

        bench.restart();
        bench.connectAll();

        assertThat(bench.table("s1")).isEqualTo(before);
        assertThat(bench.writes).hasSize(3);
    }

    @Test
    void linkThatDiedWithTheControllerIsGivenUpInTheEnd() {
        bench.restart();
        bench.setCable("s1", "l2", false, false);
        bench.connectAll();

        bench.run(17_000);

        assertThat(bench.census()).isEqualTo(new TopologyCounts(5, 5, 6));
        bench.assertAllHostsConnected();
    }

    @Test
    void hostsBehindASwitchThatLostTheControllerStayReachable() {
        bench.disconnect("l2");

        for (int second = 0; second < 60; second++) {
            bench.run(1000);
            bench.assertAllHostsConnected();
        }

        assertThat(bench.census()).isEqualTo(new TopologyCounts(4, 4, 6));
    }

    @Test
    void switchThatComesBackEmptyGetsItsRoutesAndFlowRules() {
        bench.report(ReportFrames.key(1, 3, 50_000), PacketType.SYN, 50_000_000);
        bench.run(0);
        Map<Object, SwitchEntry> before = Map.copyOf(bench.table("l1"));

        bench.disconnect("l1");
        bench.table("l1").clear();
        bench.connect("l1");
        bench.run(0);

        assertThat(bench.table("l1")).isEqualTo(before);
        assertThat(before.values()).hasAtLeastOneElementOfType(QueueEntry.class);
    }

    @Test
    void newConnectionSupersedesOneThatHasNotYetDied() {
        FakeSwitch stale = bench.connections.get("l1");

        bench.connect("l1");
        bench.controller.disconnected(stale);
        bench.run(10_000);

        assertThat(stale.closed).isTrue();
        assertThat(bench.census()).isEqualTo(new TopologyCounts(5, 6, 6));
    }
}
