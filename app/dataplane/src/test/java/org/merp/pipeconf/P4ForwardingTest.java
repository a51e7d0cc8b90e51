package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Rank;
import org.merp.pipeconf.WiredSwitch.Output;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;
import p4.v1.P4RuntimeOuterClass.CounterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Index;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

class P4ForwardingTest extends SwitchTestBase {
    private static final int FAR_HOST = 9;

    @BeforeEach
    void startSwitch() throws Exception {
        startShipped();
    }

    @Test
    void unknownMagicVersionOrTypeIsOtherTraffic() throws Exception {
        assertUntouched(changed(frame -> frame.payload[0] = 'X'));
        assertUntouched(changed(frame -> frame.payload[3] = 2));
        for (int type : new int[] {0, 5, 8, 14, 255}) {
            assertUntouched(changed(frame -> frame.payload[8] = (byte) type));
        }
    }

    @Test
    void truncatedHeaderIsOtherTraffic() throws Exception {
        for (int bytes : new int[] {0, 4, 28, HeaderCodec.BYTES - 1}) {
            String datagram = changed(frame -> frame.payload = Arrays.copyOf(frame.payload, bytes));
            assertUntouched(datagram);
            assertUntouched(datagram + "00".repeat(HeaderCodec.BYTES)); // a trailer is not part of the header
            assertUntouched(changed(frame -> {}).substring(0, 2 * (TestFrame.PAYLOAD_AT + bytes)));
        }
    }

    @Test
    void tcpIcmpFragmentsAndIpOptionsAreUntouchedEvenIfTheyLookLikeMerp() throws Exception {
        assertUntouched(changed(frame -> frame.protocol = 6));
        assertUntouched(changed(frame -> frame.protocol = 1));
        assertUntouched(changed(frame -> frame.fragment = 0x2000));
        assertUntouched(changed(frame -> frame.fragment = 1));
        assertUntouched(changed(frame -> {}).replaceFirst("080045", "080046"));
    }

    @Test
    void unknownRankStillReadsAsTheLast() throws Exception {
        String out = pass(changed(frame -> frame.payload[10] = 7)).frame();

        assertThat(TestFrame.headerOf(out).rank).isEqualTo(Rank.REST);
    }

    @Test
    void nothingLeavesByThePortThatItCameIn() throws Exception {
        assertThat(device.exchange(2, List.of(changed(frame -> {}))).outputs()).isEmpty();
    }

    @Test
    void routeSpreadsFlowsEvenlyAndKeepsEachOnOnePort() throws Exception {
        client.insert(Forwarding.route(TestFrame.ip(FAR_HOST), List.of(2, 4, 5), 1));
        for (int protocol : new int[] {6, 17}) {
            Map<Integer, Integer> ports = portsOfFlows(protocol);

            assertThat(ports.values()).containsOnly(2, 4, 5);
            for (int port : new int[] {2, 4, 5}) {
                assertThat(ports.values().stream().filter(p -> p == port).count())
                        .isBetween(160L, 240L);
            }
            assertThat(portsOfFlows(protocol)).isEqualTo(ports);
        }
    }

    @Test
    void twoSwitchesSplitTheSameFlowsIndependently() throws Exception {
        client.insert(Forwarding.route(TestFrame.ip(FAR_HOST), List.of(2, 3), 1));
        Map<Integer, Integer> first = portsOfFlows(17);
        write(Update.Type.MODIFY, Forwarding.route(TestFrame.ip(FAR_HOST), List.of(2, 3), 2));
        Map<Integer, Integer> second = portsOfFlows(17);

        assertThat(first.keySet().stream()
                        .filter(flow -> first.get(flow).equals(second.get(flow)))
                        .count())
                .isBetween(250L, 350L);
    }

    @Test
    void widestRouteReadsBackAsWrittenAndReachesItsLastPort() throws Exception {
        List<Integer> ports = IntStream.range(0, Forwarding.MAX_ROUTE_PORTS)
                .mapToObj(i -> i == Forwarding.MAX_ROUTE_PORTS - 1 ? 5 : 2)
                .toList();
        TableEntry route = Forwarding.route(TestFrame.ip(FAR_HOST), ports, 1);
        client.insert(route);
        TableEntry read = client.read(
                        SwitchClient.entity(route.toBuilder().clearAction().build()))
                .get(0)
                .getTableEntry();

        assertThat(read).isEqualTo(route);
        assertThat(Forwarding.ports(read)).isEqualTo(ports);
        assertThat(portsOfFlows(17).values()).containsOnly(2, 5);
    }

    @Test
    void labelsSpreadOneFlowOnlyWhileTheyAreInUse() throws Exception {
        client.insert(Forwarding.route(TestFrame.ip(FAR_HOST), List.of(2, 3, 4, 5), 1));
        List<Integer> plain = portsOfLabels(PacketType.DATA, 0x100);
        assertThat(plain).containsOnly(plain.get(0));

        write(Update.Type.MODIFY, Forwarding.labels(true));
        List<Integer> labelled = portsOfLabels(PacketType.DATA, 0x100);
        for (int port = 2; port <= 5; port++) {
            assertThat(Collections.frequency(labelled, port)).isBetween(44, 84);
        }
        assertThat(portsOfLabels(PacketType.DET, 0x7654_3200))
                .as("a probe of any weight")
                .isEqualTo(labelled);
        assertThat(portsOfLabels(PacketType.DATAACK, 0x100)).as("answers").isEqualTo(plain);

        write(Update.Type.MODIFY, Forwarding.labels(false));
        assertThat(portsOfLabels(PacketType.DATA, 0x100)).isEqualTo(plain);
    }

    @Test
    void flowsPathOverridesEveryLabel() throws Exception {
        client.insert(
                Forwarding.route(TestFrame.ip(FAR_HOST), List.of(2, 3, 4), 1),
                Forwarding.path(TestFrame.flowTo(FAR_HOST, 1), 5));
        write(Update.Type.MODIFY, Forwarding.labels(true));

        assertThat(portsOfLabels(PacketType.DATA, 0x100)).containsOnly(5);
    }

    /** The egress port of one flow under each label in turn. */
    private List<Integer> portsOfLabels(PacketType type, int urgency) throws InterruptedException {
        TestFrame[] frames = IntStream.range(0, 256)
                .mapToObj(
                        label -> new TestFrame(TestFrame.flowTo(FAR_HOST, 1), TestFrame.header(type, urgency + label)))
                .toArray(TestFrame[]::new);
        List<Output> outputs = send(frames).outputs();
        assertThat(outputs).hasSize(frames.length);
        return outputs.stream()
                .sorted(Comparator.comparingInt(out -> TestFrame.headerOf(out.frame()).urgency))
                .map(Output::port)
                .toList();
    }

    /** The egress ports of 600 flows, by their source ports. */
    private Map<Integer, Integer> portsOfFlows(int protocol) throws InterruptedException {
        TestFrame[] frames = new TestFrame[600];
        for (int i = 0; i < frames.length; i++) {
            frames[i] = new TestFrame(TestFrame.flowTo(FAR_HOST, 40_000 + i), new byte[20]);
            frames[i].protocol = protocol;
        }
        List<Output> outputs = send(frames).outputs();
        assertThat(outputs).hasSize(frames.length);
        return outputs.stream()
                .collect(Collectors.toMap(
                        out -> (int) TestFrame.bytes(out.frame()).getChar(TestFrame.UDP_AT), Output::port));
    }

    private static String changed(Consumer<TestFrame> change) {
        TestFrame frame = new TestFrame(TestFrame.flowTo(2, 1), TestFrame.header(PacketType.DATA, 10));
        frame.dscp = 46;
        change.accept(frame);
        return frame.hex();
    }

    private void assertUntouched(String frame) throws InterruptedException {
        assertThat(pass(frame)).isEqualTo(new Output(2, frame));
    }

    @Test
    void aFrameThatEndsEarlyIsDroppedOrForwardedAsWhatItStillIs() throws Exception {
        String whole = new TestFrame(TestFrame.flowTo(2, 1), TestFrame.header(PacketType.DATA, 1)).hex();
        int merpEnds = TestFrame.PAYLOAD_AT + HeaderCodec.BYTES;
        List<String> cuts = IntStream.rangeClosed(TestFrame.IP_AT, merpEnds)
                .mapToObj(bytes -> whole.substring(0, 2 * bytes))
                .toList();

        List<String> out = device.exchange(1, cuts).outputs().stream()
                .map(Output::frame)
                .sorted(Comparator.comparing(String::length))
                .toList();

        assertThat(out.subList(0, out.size() - 1))
                .isEqualTo(cuts.subList(TestFrame.UDP_AT - TestFrame.IP_AT, cuts.size() - 1));
        assertThat(TestFrame.bytes(out.get(out.size() - 1)).get(TestFrame.PAYLOAD_AT + 11))
                .as("hops")
                .isOne();
    }

    @Test
    void aFrameWithAVlanTagIsDropped() throws Exception {
        String plain = new TestFrame(TestFrame.flowTo(2, 1), new byte[30]).hex();

        assertThat(device.exchange(1, List.of(plain.substring(0, 24) + "81000005" + plain.substring(24), plain))
                        .outputs())
                .containsExactly(new Output(2, plain));
    }

    @Test
    void aRouteChoosesItsPortByTheSaltedCrcOfTheFlowAndItsLabel() throws Exception {
        List<Integer> ports = List.of(2, 3, 4, 5, 3);
        TableEntry route = Forwarding.route(TestFrame.ip(77), ports, 12345);
        int salt = ByteStrings.param(route, P4Names.SPREAD_SALT).intValue();
        client.insert(route);
        write(Update.Type.MODIFY, Forwarding.labels(true));

        for (int label = 0; label < 40; label++) {
            FlowKey flow = TestFrame.flowTo(77, 1000 + label / 4);
            CRC32 crc = new CRC32();
            crc.update(ByteBuffer.allocate(13)
                    .putInt(flow.sourceIp())
                    .putInt(flow.destinationIp())
                    .putShort((short) flow.sourcePort())
                    .putShort((short) flow.destinationPort())
                    .put((byte) label)
                    .array());
            int choice = ((int) crc.getValue() * salt >>> 16) * ports.size() >>> 16;

            assertThat(pass(new TestFrame(flow, TestFrame.header(PacketType.DATA, label)))
                            .port())
                    .isEqualTo(ports.get(choice));
        }
    }

    @Test
    void portsCountWhatTheyTakeInAndSendOut() throws Exception {
        TestFrame frame = new TestFrame(TestFrame.flowTo(3, 1), new byte[958]);
        long[] before = {bytes(P4Names.COUNTER_PORT_RX, 1), bytes(P4Names.COUNTER_PORT_TX, 3)};
        send(frame, frame, frame);

        // The test's own markers are counted too, and are far shorter.
        assertThat((bytes(P4Names.COUNTER_PORT_RX, 1) - before[0]) / 1000).isEqualTo(3);
        assertThat((bytes(P4Names.COUNTER_PORT_TX, 3) - before[1]) / 1000).isEqualTo(3);
        assertThat(bytes(P4Names.COUNTER_PORT_TX, 2)).isLessThan(1000);
        for (Symbol counter : List.of(P4Names.COUNTER_PORT_RX, P4Names.COUNTER_PORT_TX)) {
            Entity everyCell = Entity.newBuilder()
                    .setCounterEntry(CounterEntry.newBuilder().setCounterId(counter.id()))
                    .build();
            List<Entity> cells = client.read(everyCell);
            assertThat(cells).hasSize(512);
            for (int port = 1; port <= WiredSwitch.PORTS; port++) {
                CounterEntry cell = cells.get(port).getCounterEntry();
                assertThat(cell.getIndex().getIndex()).isEqualTo(port);
                assertThat(cell.getData().getByteCount()).isEqualTo(bytes(counter, port));
            }
        }
    }

    private long bytes(Symbol counter, int port) {
        CounterEntry.Builder cell = CounterEntry.newBuilder()
                .setCounterId(counter.id())
                .setIndex(Index.newBuilder().setIndex(port));
        return client.read(Entity.newBuilder().setCounterEntry(cell).build())
                .get(0)
                .getCounterEntry()
                .getData()
                .getByteCount();
    }
}
