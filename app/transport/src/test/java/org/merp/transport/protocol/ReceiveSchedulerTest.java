package org.merp.transport.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.Urgency;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/** Twenty long flows come into a link that takes 12 µs for a packet. Flow 0 is the shortest. */
class ReceiveSchedulerTest {
    private static final int FLOWS = 20;
    private static final long PACKET_NANOS = 12_000;

    private final ReceiveScheduler link = new ReceiveScheduler(VirtualPath.SETTINGS, 0);
    private final List<ReceiveScheduler.Place> places = new ArrayList<>();
    private final List<Integer> called = new ArrayList<>();
    private long nowNanos;

    @BeforeEach
    void enter() {
        for (int flow = 0; flow < FLOWS; flow++) {
            places.add(link.place(question -> called.add(question.transferId)));
            places.get(flow).hear(packet(flow, PacketType.DET), 0);
        }
    }

    @Test
    void fullLinkParksAllButTheTwoMostUrgentAndCallsThemInOrder() {
        deliver(0, PACKET_NANOS);
        assertThat(open()).containsExactly(0, 1);

        places.get(0).leave(nowNanos);
        places.get(1).leave(nowNanos);

        assertThat(called).containsExactly(2, 3);
    }

    @Test
    void parkedFlowsShareOnePercentOfTheLink() {
        deliver(0, PACKET_NANOS);

        assertThat(answer(FLOWS - 1).asrKbps).isEqualTo(1_000_000 / 100 / FLOWS);
    }

    @Test
    void linkWithRoomParksNone() {
        deliver(0, 2 * PACKET_NANOS);

        assertThat(open()).hasSize(FLOWS);
    }

    @Test
    void linkThatIsFasterThanItsSettingsSayParksNone() {
        deliver(0, PACKET_NANOS / 4);

        assertThat(open()).hasSize(FLOWS);
    }

    @Test
    void linkThatFallsIdleCallsEveryFlowWithinFourRounds() {
        deliver(0, PACKET_NANOS);
        open();

        for (int round = 0; round < 5 && link.nextNanos() != Long.MAX_VALUE; round++) {
            link.poll(link.nextNanos());
        }

        assertThat(called).hasSize(FLOWS - 2).isSorted();
    }

    @Test
    void flowThatFillsTheLinkIsNotParkedForMoreUrgentOnesThatSendNothing() {
        deliver(5, PACKET_NANOS);

        assertThat(open()).containsExactly(0, 1, 2, 3, 4, 5, 6);
    }

    private void deliver(int flow, long gapNanos) {
        for (long endNanos = nowNanos + 3_000_000; nowNanos < endNanos; nowNanos += gapNanos) {
            places.get(flow).hear(packet(flow, PacketType.DATA), nowNanos);
        }
    }

    /** The flows whose answers have a window. */
    private List<Integer> open() {
        return IntStream.range(0, FLOWS)
                .filter(flow -> answer(flow).window > 0)
                .boxed()
                .collect(Collectors.toList());
    }

    private Header answer(int flow) {
        Header answer = packet(flow, PacketType.DET).echo(PacketType.DETACK);
        answer.window = Receiver.MAX_WINDOW;
        places.get(flow).restrict(answer);
        return answer;
    }

    private Header packet(int flow, PacketType type) {
        Header header = new Header();
        header.type = type;
        header.transferId = flow;
        header.sizeBytes = 10_000_000L * (1 + flow);
        header.remainingBytes = header.sizeBytes;
        header.segmentBytes = VirtualPath.SETTINGS.segmentBytes();
        header.urgency = Urgency.encode((double) header.sizeBytes, flow);
        header.asrKbps = 999_000;
        header.ageNanos = nowNanos;
        return header;
    }
}
