package org.merp.control.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.merp.control.device.SwitchPort;
import org.merp.core.scheduler.SchedulerSettings;
import org.onlab.packet.Ethernet;

/** Each switch has a host on port 1, and port 2 on a bridge, which pads short frames and passes no LLDP. */
class BridgedSwitchesTest {
    private final List<FakeSwitch> switches = new ArrayList<>();
    private final List<Integer> delivered = new ArrayList<>();
    private long nowNanos;
    private final ControlPlane controller = new ControlPlane(
            SchedulerSettings.defaults(), OptionalLong.empty(), false, () -> nowNanos, () -> {}, counts -> {});
    private int bridged = Integer.MAX_VALUE;
    private boolean passesProbes = true;
    private int crossings;

    @Test
    void bridgeBetweenTwoSwitchesIsALink() {
        connect(2);
        controller.received(switches.get(0), 1, ControlPlaneRig.arp(1, 99), false);
        run(10_000);

        assertThat(controller.network().linksFrom("s0"))
                .anyMatch(link -> link.to().equals("s1"));
        assertThat(delivered).containsExactly(1);
        assertThat(crossings).isZero();
    }

    @Test
    void broadcastThatComesBackIsNotFloodedAgainButItsSendersRepeatIs() {
        passesProbes = false;
        connect(2);
        for (int repeat = 0; repeat < 3; repeat++) {
            controller.received(switches.get(0), 1, ControlPlaneRig.arp(1, 99), false);
            run(1000);
        }

        assertThat(delivered).containsExactly(1, 1, 1);
        assertThat(controller.hosts()).extracting(AttachedHost::port).containsExactly(1);
    }

    @Test
    void broadcastFromAHostOnTheBridgeDoesNotLoop() {
        passesProbes = false;
        connect(2);
        switches.forEach(device -> controller.received(device, 2, ControlPlaneRig.arp(7, 99), false));
        run(10_000);

        assertThat(crossings).isOne();
    }

    @Test
    void bridgeAmongThreeSwitchesIsNamedAndUnusedUntilOneLeaves() {
        connect(3);
        controller.received(switches.get(0), 1, ControlPlaneRig.arp(1, 99), false);
        run(10_000);
        assertThat(controller.network().linksFrom("s1")).isEmpty();
        assertThat(crossings).isZero();
        assertThat(controller.subject("", Map.of()).problems)
                .extracting(problem -> problem.kind + " " + problem.subject)
                .containsExactly("shared-link s0:2", "shared-link s1:2", "shared-link s2:2");

        bridged = 2;
        run(10_000);
        assertThat(controller.network().linksFrom("s1")).hasSize(1);
        assertThat(controller.subject("", Map.of()).problems).isEmpty();
    }

    private void connect(int count) {
        for (int i = 0; i < count; i++) {
            int id = i;
            switches.add(new FakeSwitch(
                    id, "s" + id, false, new HashMap<>(), entry -> {}, (port, frame) -> carry(id, port, frame)));
        }
        List<SwitchPort> ports = List.of(new SwitchPort(1, true, 0), new SwitchPort(2, true, 0));
        switches.forEach(device -> controller.connected(device, ports, List.of()));
        run(1000);
    }

    private void carry(int from, int port, byte[] frame) {
        boolean probe = ControlPlaneRig.isProbe(frame);
        if (port == 1 && !probe) {
            delivered.add(from);
        }
        boolean eaten = ByteBuffer.wrap(frame).getShort(12) == Ethernet.TYPE_LLDP || (probe && !passesProbes);
        if (port == 2 && from < bridged && !eaten) {
            crossings += probe ? 0 : 1;
            switches.stream()
                    .filter(device -> device.id() != from && device.id() < bridged)
                    .forEach(device -> controller.received(device, 2, Arrays.copyOf(frame, 64), false));
        }
    }

    private void run(long millis) {
        for (long step = 0; step < millis; step += 10) {
            controller.step();
            nowNanos += 10_000_000;
        }
    }
}
