package org.merp.control.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.control.packet.ReportFrames;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.core.flow.Urgency;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.RateEntry;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

class PolicingTest {
    private static final long MILLI = 1_000_000;
    private static final FlowKey LIAR = ReportFrames.key(1, 5, 1);
    private static final FlowKey HONEST = ReportFrames.key(3, 5, 2);

    static Stream<Named<Consumer<Header>>> contradictions() {
        return Map.<String, Consumer<Header>>of(
                        "a size that changes", header -> header.sizeBytes = 6_000_000,
                        "a deadline that appears", header -> header.deadlineMicros = 900_000,
                        "a remainder that grows", header -> header.remainingBytes = 4_500_000,
                        "an age that leaps", header -> header.ageNanos = 600_000 * MILLI)
                .entrySet()
                .stream()
                .map(lie -> Named.of(lie.getKey(), lie.getValue()));
    }

    @ParameterizedTest
    @MethodSource("contradictions")
    void flowThatContradictsItselfGoesBehindALongerOne(Consumer<Header> lie) {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);
        send(bench, HONEST, progress(HONEST, 50_000_000, 50_000_000, 0));
        send(bench, LIAR, progress(LIAR, 5_000_000, 4_000_000, 100));
        bench.run(10);
        assertThat(queue(bench, "l1", LIAR)).isEqualTo(Priority.MIDDLE);

        Header second = progress(LIAR, 5_000_000, 3_900_000, 110);
        lie.accept(second);
        send(bench, LIAR, second);
        send(bench, LIAR, second);
        bench.run(10);

        assertThat(queue(bench, "l1", LIAR)).isEqualTo(Priority.LOW);
        assertThat(queue(bench, "l2", HONEST)).isEqualTo(Priority.MIDDLE);
        assertThat(bench.controller.count(ControlCounter.DEMOTED_FLOWS)).isOne();
    }

    @Test
    void reportsThatComeLateTwiceOrOutOfOrderAreNoLie() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(true);
        for (long ageMillis : new long[] {0, 30_000, 10_000, 30_000, 20_000}) {
            send(bench, HONEST, progress(HONEST, 50_000_000, 50_000_000 - 1000 * ageMillis, ageMillis));
            bench.run(1);
        }
        assertThat(bench.controller.count(ControlCounter.DEMOTED_FLOWS)).isZero();
    }

    @Test
    void firstSwitchOverwritesAnUrgencyThatTheFormulaCannotGive() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(true);
        Header syn = ReportFrames.header(LIAR, PacketType.SYN, 50_000_000);
        syn.urgency = Urgency.encode(1_000_000, 0);
        send(bench, LIAR, syn);
        bench.report(HONEST, PacketType.SYN, 90_000_000);
        bench.run(0);

        assertThat(urgency(bench, "l1", LIAR)).hasValue(Urgency.LEAST);
        assertThat(urgency(bench, "l2", HONEST)).isEmpty();
    }

    /** Its receiver's disk may be slow, its path lossy, or its link full of flows that are too short to be seen. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void flowThatIsPlannedFirstAndMakesNoProgressIsNoLiar(boolean fastPath) {
        ControlPlaneRig bench = ControlPlaneRig.discovered(fastPath);
        for (long ageMillis = 0; ageMillis < 30_000; ageMillis += 250) {
            send(bench, HONEST, progress(HONEST, 20_000, 20_000, ageMillis));
            bench.run(250);
        }
        assertThat(keys(bench)).containsExactly(HONEST);
        assertThat(bench.controller.count(ControlCounter.DEMOTED_FLOWS)).isZero();
    }

    @Test
    void floodOfSynsLosesItsRowsAndSparesRunningFlowsEvenItsOwnHosts() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);
        send(bench, LIAR, progress(LIAR, 50_000_000, 50_000_000, 0));
        send(bench, LIAR, progress(LIAR, 50_000_000, 50_000_000, 5));
        for (int port = 100; port < 5000; port++) {
            bench.report(ReportFrames.key(1, 5, port), PacketType.SYN, 100_000);
            if (port % 100 == 0) {
                bench.run(1);
                assertThat(bench.controller.flows()).hasSizeLessThanOrEqualTo(HostPolicer.MOST_SHARE_FLOWS);
            }
        }
        bench.report(HONEST, PacketType.SYN, 1_000_000);
        bench.run(5);

        assertThat(keys(bench)).containsExactlyInAnyOrder(LIAR, HONEST);
        assertThat(bench.controller.count(ControlCounter.OVER_SHARE_PACKETS)).isGreaterThan(4000);

        bench.run(2100);
        bench.report(ReportFrames.key(1, 5, 100), PacketType.SYN, 1_000_000);
        bench.run(0);
        assertThat(keys(bench)).containsExactly(ReportFrames.key(1, 5, 100));
    }

    @Test
    void hostThatFillsItsShareOfTheBacklogLeavesRoomForItsNeighbour() {
        ControlPlaneRig bench = ControlPlaneRig.discovered(false);
        for (int i = 0; i < BoundedLane.PACKETS; i++) {
            bench.report(LIAR, PacketType.DET, 1_000_000);
        }
        bench.report(ReportFrames.key(2, 5, 1), PacketType.SYN, 1_000_000);
        bench.run(0);

        assertThat(keys(bench)).contains(ReportFrames.key(2, 5, 1));
    }

    private static Header progress(FlowKey flow, long sizeBytes, long remainingBytes, long ageMillis) {
        Header header = ReportFrames.header(flow, PacketType.DET, sizeBytes);
        header.remainingBytes = remainingBytes;
        header.ageNanos = ageMillis * MILLI;
        header.urgency = Urgency.encode(remainingBytes, header.transferId);
        return header;
    }

    private static void send(ControlPlaneRig bench, FlowKey flow, Header header) {
        bench.send(flow.sourceIp() & 0xff, ReportFrames.frame(flow, header, ""), true);
    }

    private static Stream<FlowKey> keys(ControlPlaneRig bench) {
        return bench.controller.flows().stream()
                .map(flow -> flow.status().report().key());
    }

    private static Priority queue(ControlPlaneRig bench, String leaf, FlowKey flow) {
        return ((QueueEntry) bench.table(leaf).get(new QueueEntry(flow, Priority.LOW, 0).key())).queue();
    }

    private static OptionalInt urgency(ControlPlaneRig bench, String leaf, FlowKey flow) {
        return ((RateEntry) bench.table(leaf).get(new RateEntry(flow, 0, 0, OptionalInt.empty()).key())).urgency();
    }
}
