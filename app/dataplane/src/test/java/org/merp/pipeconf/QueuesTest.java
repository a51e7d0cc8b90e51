package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;
import p4.v1.P4RuntimeOuterClass.Update;

class QueuesTest extends SwitchTestBase {
    private static final int HIGH = 43;
    private static final int MIDDLE = 27;
    private static final int LOW = 11;

    @Test
    void loserDropsOneQueueFromItsSizeClassesStart() throws Exception {
        startWithPacketClock();
        List<Integer> dscps = new ArrayList<>();
        for (int urgency : new int[] {10, 20}) {
            for (SizeClass size : List.of(SizeClass.LONG, SizeClass.MEDIUM, SizeClass.SHORT, SizeClass.TINY)) {
                dscps.add(TestFrame.dscpOf(pass(data(urgency, size)).frame()));
            }
        }

        assertThat(dscps).containsExactly(MIDDLE, HIGH, HIGH, HIGH, LOW, MIDDLE, MIDDLE, HIGH);
    }

    @Test
    void packetThatIsFirstWithoutTakingTheHolderIsHighOnlyIfTiny() throws Exception {
        startWithPacketClock();
        List<Integer> dscps = new ArrayList<>();
        for (SizeClass size : List.of(SizeClass.LONG, SizeClass.MEDIUM, SizeClass.SHORT, SizeClass.TINY)) {
            Header unclaimed = TestFrame.header(PacketType.DATA, 10);
            unclaimed.flags = size.flags();
            String out = pass(new TestFrame(TestFrame.flowTo(2, 1), unclaimed)).frame();
            assertThat(TestFrame.bytes(out).get(TestFrame.PAYLOAD_AT + 10))
                    .as("the rank on the wire")
                    .isZero();
            dscps.add(TestFrame.dscpOf(out));
        }

        assertThat(dscps).containsExactly(MIDDLE, MIDDLE, MIDDLE, HIGH);
    }

    @Test
    void papersTableTwoIsASetting() throws Exception {
        startShipped();
        client.writeEntries(Update.Type.MODIFY, Scheduling.queues(QueueMap.PAPER));
        Map<PacketType, Integer> dscps = new EnumMap<>(PacketType.class);
        for (PacketType type : PacketType.values()) {
            dscps.put(
                    type,
                    TestFrame.dscpOf(pass(new TestFrame(TestFrame.flowTo(2, 1), TestFrame.header(type, 10)))
                            .frame()));
        }

        assertThat(dscps)
                .isEqualTo(Map.of(
                        PacketType.SYN, HIGH,
                        PacketType.SYNACK, HIGH,
                        PacketType.BOOST, HIGH,
                        PacketType.DATA, MIDDLE,
                        PacketType.DATAACK, MIDDLE,
                        PacketType.FIN, MIDDLE,
                        PacketType.FINACK, MIDDLE,
                        PacketType.DET, LOW,
                        PacketType.DETACK, LOW));
    }

    @Test
    void answersChangeOnlyTheirDscp() throws Exception {
        startShipped();
        for (PacketType type : PacketType.values()) {
            if (type.isAnswer()) {
                TestFrame answer = new TestFrame(TestFrame.flowTo(2, 1), TestFrame.header(type, 10));
                answer.dscp = 0;
                String out = pass(answer).frame();
                answer.dscp = HIGH;

                assertThat(out).as("%s", type).isEqualTo(answer.hex());
            }
        }
    }

    /** BMv2 drops a packet whose queue does not exist, which shows the queue that the program chose. */
    @ParameterizedTest
    @DisabledIfSystemProperty(named = "merp.switch", matches = ".+", disabledReason = "KernelQueuesTest does this")
    @CsvSource({"1, 0", "2, 0 11", "3, 0 11 27", "4, 0 11 27 43"})
    void switchsOwnQueuesRiseFromOtherTrafficToHigh(int queues, String survivingDscps) throws Exception {
        WiredSwitch.require();
        start(P4Programs.compile("packet_clock"), queues);
        TestFrame other = new TestFrame(TestFrame.flowTo(2, 1), new byte[30]);
        var outcome = send(data(10, SizeClass.SHORT), data(10, SizeClass.LONG), data(20, SizeClass.LONG), other);

        assertThat(outcome.outputs())
                .extracting(out -> "" + TestFrame.dscpOf(out.frame()))
                .containsExactlyInAnyOrder(survivingDscps.split(" "));
    }

    @ParameterizedTest
    @DisabledIfSystemProperty(named = "merp.switch", matches = ".+", disabledReason = "only BMv2 can lack queues")
    @CsvSource({"1, 0", "3, 0", "4, 1", "8, 1"})
    void highEchoReturnsOnlyWithAllQueuesAndDscpsNeedNone(int queues, int echoes) throws Exception {
        start(Pipeconf.config(), queues);
        client.writeEntries(Update.Type.MODIFY, Scheduling.dscpsOnly(QueueMap.DEFAULT));
        client.send(PacketIo.out(Pipeconf.CPU_PORT_HIGHEST_QUEUE, ByteString.copyFrom(new byte[60])));
        client.send(PacketIo.out(Pipeconf.CPU_PORT, ByteString.copyFrom(new byte[61])));
        int returned = 0;
        while (client.receive().getPayload().size() == 60) {
            returned++;
        }

        assertThat(returned).isEqualTo(echoes);
        assertThat(TestFrame.dscpOf(pass(data(10, SizeClass.LONG)).frame())).isEqualTo(MIDDLE);
        assertThat(TestFrame.dscpOf(pass(data(10, SizeClass.TINY)).frame())).isEqualTo(HIGH);
    }

    private static TestFrame data(int urgency, SizeClass size) {
        Header header = TestFrame.header(PacketType.DATA, urgency);
        header.flags |= size.flags();
        return new TestFrame(TestFrame.flowTo(2, 1), header);
    }
}
