package org.merp.control.loop;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.merp.control.device.SwitchPort;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.dataplane.entry.FlowEntry;
import org.merp.inspect.answer.Problem;
import org.merp.transport.wire.PacketType;

class DiagnosisTest {
    private static final FlowKey ACROSS = ReportFrames.key(1, 3, 50_000);
    private static final long SIZE_BYTES = 1_000_000_000;
    private static final int UDP_CHECKSUM_AT = 40;

    private final ControlPlaneRig bench = ControlPlaneRig.discovered(true);

    @Test
    void soundNetworkHasNoProblemAndUsesItsQueues() {
        bench.report(ACROSS, PacketType.SYN, SIZE_BYTES);
        bench.report(ACROSS, PacketType.DET, SIZE_BYTES);
        bench.run(20_000);

        assertThat(problems()).isEmpty();
        assertThat(bench.connections.values()).noneMatch(device -> device.tuning.oneQueue());
    }

    @Test
    void switchThatDropsTheHighEchoIsNeverGivenAnotherQueue() {
        FakeSwitch device = connect(true, highestQueue -> completedFuture(!highestQueue));
        assertThat(device.tuning.oneQueue()).isTrue();
        assertThat(problems()).isEmpty();

        bench.run(2000);

        assertThat(device.tuning.oneQueue()).isTrue();
        assertThat(problems()).containsExactly("priority-queues x");
    }

    @Test
    void echoesLostToABusyControllerAreTriedAgainWithoutAlarm() {
        FakeSwitch device = connect(true, highestQueue -> completedFuture(!highestQueue));
        device.echoes = highestQueue -> completedFuture(false);
        bench.run(600);
        CompletableFuture<Boolean> slow = new CompletableFuture<>();
        device.echoes = highestQueue -> slow;
        bench.run(20_000);
        assertThat(problems()).isEmpty();
        assertThat(device.tuning.oneQueue()).isTrue();

        slow.complete(true);
        bench.run(100);

        assertThat(device.tuning.oneQueue()).isFalse();
    }

    @Test
    void silentSwitchLacksItsCpuPortUntilAnyPacketComesFromIt() {
        FakeSwitch device = connect(true, highestQueue -> completedFuture(false));
        bench.run(2000);
        assertThat(problems()).containsExactly("cpu-port x");

        bench.controller.received(device, 1, ControlPlaneRig.arp(9, 9), true);
        bench.run(20_000);
        assertThat(problems()).isEmpty();

        device.echoes = highestQueue -> completedFuture(true);
        bench.run(1000);
        assertThat(device.tuning.oneQueue()).isFalse();
    }

    @Test
    void mixOfKindsIsForwardedButNotScheduledUntilItEnds() {
        bench.report(ACROSS, PacketType.SYN, SIZE_BYTES);
        bench.run(10);
        assertThat(flowEntries()).isPositive();

        FakeSwitch openFlow = connect(false, highestQueue -> completedFuture(false));
        for (int i = 0; i < 100; i++) {
            bench.report(ACROSS, PacketType.DET, SIZE_BYTES);
            bench.run(100);
        }
        assertThat(problems()).containsExactly("mixed-switches x");
        assertThat(flowEntries()).isZero();
        assertThat(bench.inbox(3)).as("advice").isEmpty();
        bench.assertAllHostsConnected();

        bench.controller.disconnected(openFlow);
        bench.run(0);
        bench.report(ACROSS, PacketType.DET, SIZE_BYTES);
        bench.run(10);
        assertThat(problems()).isEmpty();
        assertThat(flowEntries()).isPositive();
    }

    @Test
    void wrongChecksumsInARowNameTheHostUntilItIsMendedOrSilent() {
        reportWithChecksum(0x1234);
        assertThat(problems()).isEmpty();
        reportWithChecksum(0x1234);
        assertThat(problems()).containsExactly("offloads 10.0.0.1");

        reportWithChecksum(0);
        assertThat(problems()).as("no checksum is not a wrong one").isEmpty();

        reportWithChecksum(0x1234);
        reportWithChecksum(0x1234);
        bench.run(61_000);
        assertThat(problems()).isEmpty();
    }

    @Test
    void platformsProblemsAreReplacedAndAnUnreachableSwitchsLastsUntilItConnects() {
        bench.controller.setPlatformProblems(List.of(Problem.of("not-enrolled", "of:1", "", "")), List.of("s1-eth1"));
        bench.controller.unreachable(Problem.of("device-id", "x", "", ""));
        bench.run(0);
        assertThat(problems()).containsExactly("not-enrolled of:1", "device-id x");
        assertThat(bench.controller.subject("", Map.of()).interfaces).containsExactly("s1-eth1");

        bench.controller.setPlatformProblems(List.of(), List.of());
        connect(true, highestQueue -> completedFuture(true));
        assertThat(problems()).isEmpty();
    }

    private FakeSwitch connect(boolean fastPath, Function<Boolean, CompletableFuture<Boolean>> echoes) {
        FakeSwitch device = new FakeSwitch(99, "x", fastPath, new HashMap<>(), entry -> {}, (port, frame) -> {});
        device.echoes = echoes;
        bench.controller.connected(device, List.of(new SwitchPort(1, true, 0)), List.of());
        bench.run(0);
        return device;
    }

    private void reportWithChecksum(int checksum) {
        byte[] frame = ReportFrames.frame(ACROSS, PacketType.SYN, SIZE_BYTES, "odd");
        ByteBuffer.wrap(frame).putShort(UDP_CHECKSUM_AT, (short) checksum);
        bench.send(1, frame, true);
        bench.run(0);
    }

    private long flowEntries() {
        return bench.connections.values().stream()
                .flatMap(device -> device.table.values().stream())
                .filter(FlowEntry.class::isInstance)
                .count();
    }

    private List<String> problems() {
        return bench.controller.subject("", Map.of()).problems.stream()
                .map(problem -> problem.kind + " " + problem.subject)
                .toList();
    }
}
