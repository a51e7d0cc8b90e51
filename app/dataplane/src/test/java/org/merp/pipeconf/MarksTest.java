package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.Priority;
import org.merp.core.flow.Rank;
import org.merp.pipeconf.WiredSwitch.Output;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import p4.v1.P4RuntimeOuterClass.Update;

/** Port 2 marks above 20 full packets, and its virtual queue drains one in 12.63 ticks. */
class MarksTest extends SwitchTestBase {
    @BeforeEach
    void startSwitch() throws Exception {
        startWithPacketClock();
    }

    @Test
    void dataIsMarkedOnceMoreThanTheThresholdIsAheadOfIt() throws Exception {
        assertThat(marks(21, 0, 0)).containsOnly(false);
        String out = pass(frame(0, markable(PacketType.DATA, 10))).frame();

        assertThat(TestFrame.headerOf(out).marked).isTrue();
        assertThat(TestFrame.udpSum(TestFrame.bytes(out))).isEqualTo(0xffff);
        TestFrame otherPort = new TestFrame(TestFrame.flowTo(3, 1), markable(PacketType.DATA, 10));
        assertThat(TestFrame.headerOf(pass(otherPort).frame()).marked).isFalse();
    }

    @Test
    void lineRateIsMarkedInTheEndAndALittleLessNeverIs() throws Exception {
        assertThat(marks(500, 0, 13)).containsOnly(false);
        assertThat(marks(500, 10_000, 12)).startsWith(false).endsWith(true);
    }

    @Test
    void overloadIsForgottenAsSoonAsAFullBufferWouldBe() throws Exception {
        marks(200, -100, 0);

        // Of the 80 packets remembered, 21 are left after 745 ticks. With the one that asks, 19 are after 783.
        assertThat(marks(1, 645, 0)).containsExactly(true);
        assertThat(marks(1, 683, 0)).containsExactly(false);
    }

    @Test
    void markablePacketsNeitherYieldToAHolderNorTakeOne() throws Exception {
        pass(frame(0, TestFrame.header(PacketType.DATA, 10)));
        for (int urgency : new int[] {20, 5}) {
            String out = pass(frame(1, markable(PacketType.DATA, urgency))).frame();
            assertThat(TestFrame.headerOf(out).rank).isEqualTo(Rank.FIRST);
            assertThat(TestFrame.headerOf(out).asrKbps).isEqualTo(999_000);
            assertThat(TestFrame.dscpOf(out)).isEqualTo(Priority.MIDDLE.dscp());
        }

        assertThat(through(2, TestFrame.header(PacketType.DATA, 10)).rank).isEqualTo(Rank.FIRST);
    }

    @Test
    void onlyMarkableDataIsMarked() throws Exception {
        marks(30, 0, 0);

        assertThat(through(0, TestFrame.header(PacketType.DATA, 10)).marked).isFalse();
        assertThat(through(0, markable(PacketType.DET, 10)).marked).isFalse();
        assertThat(through(0, markable(PacketType.DATAACK, 10)).marked).isFalse();
    }

    @Test
    void markFromAnEarlierSwitchStays() throws Exception {
        for (PacketType type : List.of(PacketType.DATA, PacketType.DATAACK)) {
            Header header = markable(type, 10);
            header.marked = true;

            assertThat(through(0, header).marked).isTrue();
        }
    }

    @Test
    void portWithoutAProfileMarksNothing() throws Exception {
        write(Update.Type.DELETE, Scheduling.profile(2, profile(2)));

        assertThat(marks(30, 0, 0)).containsOnly(false);
    }

    private List<Boolean> marks(int count, int firstTicks, int gapTicks) throws InterruptedException {
        TestFrame[] frames = IntStream.range(0, count)
                .mapToObj(i -> frame(firstTicks + i * gapTicks, markable(PacketType.DATA, 10)))
                .toArray(TestFrame[]::new);
        List<Output> outputs = send(frames).outputs();
        assertThat(outputs).hasSize(count);
        return outputs.stream()
                .map(out -> TestFrame.headerOf(out.frame()).marked)
                .toList();
    }

    private Header through(int ticks, Header header) throws InterruptedException {
        return TestFrame.headerOf(pass(frame(ticks, header)).frame());
    }

    private static Header markable(PacketType type, int urgency) {
        Header header = TestFrame.header(type, urgency);
        header.markable = true;
        header.segmentBytes = 1412;
        return header;
    }

    private static TestFrame frame(int ticks, Header header) {
        TestFrame frame = new TestFrame(TestFrame.flowTo(2, 1), header);
        frame.ticks = ticks;
        return frame;
    }
}
