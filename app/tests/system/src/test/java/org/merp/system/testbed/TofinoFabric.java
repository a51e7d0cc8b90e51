package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.system.testbed.RealOnos.await;

import com.google.common.primitives.Shorts;
import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.dataplane.p4.CheckedEntities;
import org.merp.dataplane.p4.StandInFolder;
import org.merp.dataplane.p4.TofinoPipeline;
import org.merp.pipeconf.ByteStrings;
import org.merp.pipeconf.PacketIo;
import org.merp.pipeconf.Reason;
import org.merp.pipeconf.TofinoNames;
import org.merp.standalone.p4runtime.FakeP4Switch;
import org.merp.transport.wire.PacketType;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * A k=4 fat-tree of mock Tofinos: strict P4Runtime servers, with cables that carry the controller's own packets. Each
 * has its two lower ports first. Host n is on the edge switch e((n + 1) / 2).
 */
final class TofinoFabric implements AutoCloseable {
    /** One in each pipe. */
    static final List<Integer> PORTS = List.of(0, 132, 260, 444);

    private static final int HOSTS = 16;

    final Map<String, FakeP4Switch> switches = new TreeMap<>();

    private final Map<End, End> cables = new ConcurrentHashMap<>();

    private record End(String node, int port) {}

    TofinoFabric() throws IOException {
        for (int i = 0; i < 8; i++) {
            for (int up = 0; up < 2; up++) {
                plug("e" + (i + 1), up, "a" + (i / 2 * 2 + up + 1), i % 2);
                plug("a" + (i + 1), up, "c" + (i % 2 * 2 + up + 1), i / 2);
            }
        }
        for (String name : cables.keySet().stream().map(End::node).distinct().toList()) {
            FakeP4Switch chip = new FakeP4Switch(TofinoPipeline.INFO);
            chip.wires = packet -> Optional.ofNullable(cables.get(new End(
                            name,
                            Shorts.fromByteArray(
                                    packet.getMetadata(0).getValue().toByteArray()))))
                    .filter(far -> packet.getPayload().byteAt(12) != 0x08)
                    .ifPresent(far -> switches.get(far.node)
                            .punt(FakeP4Switch.packetIn(far.port, Reason.PROBE, packet.getPayload())));
            switches.put(name, chip);
        }
    }

    /** Has a controller, which is already dialling, find the network, schedule a flow, and route round a cut. */
    void assertIsRunRightly() throws Exception {
        await("every switch has a route to every host", () -> {
            announceHosts();
            return switches.values().stream()
                            .allMatch(chip ->
                                    chip.entities.rows(TofinoNames.TABLE_ROUTES).size() == HOSTS)
                    && route("e1", 16).size() == 2
                    && route("a1", 16).size() == 2
                    && route("e1", 3).size() == 2;
        });
        assertThat(route("e1", 2)).containsExactly(132);
        assertThat(route("e1", 16)).containsExactly(260, 444);
        assertThat(route("c1", 16)).containsExactly(444);

        CheckedEntities first = switches.get("e1").entities;
        FlowKey flow = ReportFrames.key(1, 16, 50_000);
        await("the flow has a rate and a path", () -> {
            punt(1, Reason.REPORT, ReportFrames.frame(flow, PacketType.SYN, 40_000_000_000L, "big"));
            return !first.rows(TofinoNames.TABLE_FLOW_RATES).isEmpty()
                    && !first.rows(TofinoNames.TABLE_FLOW_PATHS).isEmpty();
        });
        assertThat(ByteStrings.param(first.rows(TofinoNames.TABLE_FLOW_PATHS).get(0), TofinoNames.FOLLOW_PATH_PORT)
                        .intValue())
                .isIn(260, 444);
        punt(1, Reason.REPORT, ReportFrames.frame(flow, PacketType.FIN, 40_000_000_000L, ""));
        await(
                "its rules are gone",
                () -> first.rows(TofinoNames.TABLE_FLOW_RATES).isEmpty());

        cables.remove(cables.remove(new End("e1", 444)));
        await(
                "the routes avoid the cut",
                () -> route("e1", 16).equals(List.of(260)) && route("e1", 3).equals(List.of(260)));
        await(
                "only the groups of two hosts and one uplink are left",
                () -> first.held.keySet().stream()
                                .filter(Entity::hasActionProfileGroup)
                                .count()
                        == 3);
        assertSetUp();
    }

    /** Hands every update that a switch took to p4lang/PI's own server. Skips the test without one. */
    void assertPiTakesEveryUpdate(Path folder) throws Exception {
        try (PiServer pi = new PiServer(folder, TofinoPipeline.INFO)) {
            for (FakeP4Switch chip : switches.values()) {
                pi.replay(List.copyOf(chip.accepted));
            }
        }
        RealOnos.report(
                "PI took all %d updates",
                switches.values().stream()
                        .mapToInt(chip -> chip.accepted.size())
                        .sum());
    }

    @Override
    public void close() {
        switches.values().forEach(FakeP4Switch::close);
    }

    private void assertSetUp() {
        assertThat(switches.values()).allSatisfy(chip -> {
            assertThat(chip.entities.faults).isEmpty();
            assertThat(chip.config.getP4DeviceConfig().toStringUtf8()).isEqualTo(StandInFolder.BINARY);
            assertThat(chip.entities.held.values())
                    .filteredOn(Entity::hasMeterEntry)
                    .hasSize(3);
            assertThat(chip.entities.held.values()).contains(PacketIo.copySession(StandInFolder.CPU_PORT, 0));
            assertThat(chip.entities.rows(TofinoNames.TABLE_PORT_PROFILES)).hasSameSizeAs(PORTS);
            assertThat(chip.entities.rows(TofinoNames.TABLE_CLOCK))
                    .as("16 ticks of 1,024 ns are the nearest to half of 40 us")
                    .map(row -> row.getAction().getAction().getActionId())
                    .containsExactly(TofinoNames.ACTION_TICK_10.id());
        });
        assertThat(switches.values())
                .flatMap(chip -> chip.entities.rows(TofinoNames.TABLE_SALTS))
                .hasSize(20)
                .doesNotHaveDuplicates();
    }

    private List<Integer> route(String name, int host) {
        return switches.get(name).entities.ports(ReportFrames.ip(host));
    }

    private void announceHosts() throws InterruptedException {
        for (int host = 1; host <= HOSTS; host++) {
            if (route("e" + (host + 1) / 2, host).isEmpty()) {
                punt(host, Reason.STRANGER, ReportFrames.arp(host, host));
            }
        }
        Thread.sleep(100);
    }

    private void punt(int host, Reason reason, byte[] frame) {
        switches.get("e" + (host + 1) / 2)
                .punt(FakeP4Switch.packetIn(PORTS.get((host - 1) % 2), reason, ByteString.copyFrom(frame)));
    }

    private void plug(String lower, int uplink, String upper, int downlink) {
        End from = new End(lower, PORTS.get(2 + uplink));
        End to = new End(upper, PORTS.get(downlink));
        cables.put(from, to);
        cables.put(to, from);
    }
}
