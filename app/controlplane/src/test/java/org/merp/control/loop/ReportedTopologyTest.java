package org.merp.control.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.control.device.SwitchPort;
import org.merp.control.packet.ReportFrames;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.entry.TrunkEntry;

/** Two switches are joined at port 2, and the first has a host on port 1. A platform reports both facts. */
class ReportedTopologyTest {
    private final List<FakeSwitch> switches = new ArrayList<>();
    private final List<String> flooded = new ArrayList<>();
    private final Map<Object, SwitchEntry> firstTable = new HashMap<>();
    private long nowNanos;
    private final ControlPlane controller = new ControlPlane(
            SchedulerSettings.defaults(), OptionalLong.empty(), true, () -> nowNanos, () -> {}, counts -> {});

    @BeforeEach
    void loseTheLink() {
        connect();
        report(true);
        report(false);
    }

    @Test
    void nothingIsFloodedAcrossAFailedLink() {
        assertThat(flood()).containsExactly("s1:1");
    }

    @Test
    void otherSwitchesWithTheSameIdsMayHaveHostsWhereTheLinkWas() {
        switches.forEach(controller::disconnected);
        connect();
        report(false);

        assertThat(flood()).containsExactly("s0:2", "s1:1", "s1:2");
    }

    @Test
    void aSwitchThatComesBackWithoutAPortGetsNoRuleForIt() {
        assertThat(firstTable.values()).contains(new TrunkEntry(2));
        controller.disconnected(switches.get(0));
        firstTable.clear();
        FakeSwitch smaller = new FakeSwitch(0, "s0", false, firstTable, entry -> {}, (port, frame) -> {});
        controller.connected(smaller, List.of(new SwitchPort(1, true, 0)), List.of());
        report(false);

        assertThat(firstTable.values()).isNotEmpty().doesNotContain(new TrunkEntry(2));
    }

    @Test
    void portThatIsCabledAnewMayHaveAHost() {
        replug();
        report(false);

        assertThat(flood()).containsExactly("s1:1", "s1:2");
    }

    @Test
    void portWhoseLinkReturnsIsATrunkAgain() {
        replug();
        report(true);

        assertThat(flood()).containsExactly("s1:1");
    }

    private void connect() {
        switches.clear();
        firstTable.clear();
        for (String name : List.of("s0", "s1")) {
            FakeSwitch device = new FakeSwitch(
                    switches.size(),
                    name,
                    false,
                    name.equals("s0") ? firstTable : new HashMap<>(),
                    entry -> {},
                    (port, frame) -> flooded.add(name + ":" + port));
            switches.add(device);
            controller.connected(device, List.of(new SwitchPort(1, true, 0), new SwitchPort(2, true, 0)), List.of());
        }
        controller.step();
    }

    private void replug() {
        controller.portChanged(switches.get(1), new SwitchPort(2, false, 0));
        controller.portChanged(switches.get(1), new SwitchPort(2, true, 0));
        controller.step();
    }

    private void report(boolean linked) {
        TopologySnapshot snapshot = new TopologySnapshot();
        snapshot.addHost(new AttachedHost(ReportFrames.ip(1), 1, "s0", 1));
        if (linked) {
            snapshot.addLink("s0", 2, "s1", 2);
            snapshot.addLink("s1", 2, "s0", 2);
        }
        controller.setTopology(snapshot);
        controller.step();
        nowNanos += 10_000_000_000L;
        controller.step();
    }

    private List<String> flood() {
        controller.received(switches.get(0), 1, ControlPlaneRig.arp(1, 99), false);
        controller.step();
        return flooded;
    }
}
