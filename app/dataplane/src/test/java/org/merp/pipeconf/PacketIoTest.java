package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.pipeconf.WiredSwitch.Outcome;
import org.merp.pipeconf.WiredSwitch.Output;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import p4.v1.P4RuntimeOuterClass.Update;

class PacketIoTest extends SwitchTestBase {
    private static final String ADDRESSES = "ffffffffffff020000000001";
    private static final String ARP_FOR_HOST =
            ADDRESSES + "08060001080006040001" + "0200000000010a000001" + "0000000000000a0000";

    private record Seen(Reason reason, int port, String frame) {}

    @BeforeEach
    void startSwitch() throws Exception {
        startShipped();
    }

    @Test
    void reportIsCopiedAsItArrivedAndNotHeld() throws Exception {
        for (PacketType type : List.of(PacketType.SYN, PacketType.DET, PacketType.FIN)) {
            TestFrame report = frame(report(type));
            Outcome outcome = send(report);

            assertThat(seen(outcome)).containsExactly(new Seen(Reason.REPORT, 1, report.hex()));
            assertThat(outcome.outputs())
                    .extracting(out -> TestFrame.headerOf(out.frame()).hops)
                    .containsExactly(1);
        }
    }

    @Test
    void onlyAFlaggedForwardPacketAtItsFirstSwitchIsAReport() throws Exception {
        Header downstream = report(PacketType.SYN);
        downstream.hops = 1;
        Outcome outcome =
                send(frame(downstream), frame(TestFrame.header(PacketType.SYN, 1)), frame(report(PacketType.SYNACK)));

        assertThat(outcome.outputs()).hasSize(3);
        assertThat(outcome.packetIns()).isEmpty();
    }

    @Test
    void flowsBelowTheThresholdAreNotReported() throws Exception {
        Header report = report(PacketType.SYN);
        write(Update.Type.MODIFY, PacketIo.reportThreshold(5_000_000_000L, 0));

        report.sizeBytes = 4_999_999_999L;
        assertThat(send(frame(report)).packetIns()).isEmpty();
        report.sizeBytes++;
        assertThat(send(frame(report)).packetIns()).hasSize(1);
    }

    @Test
    void finsHaveAThresholdOfTheirOwn() throws Exception {
        write(Update.Type.MODIFY, PacketIo.reportThreshold(6_000_000_000L, 5_000_000_000L));

        assertThat(reportedTypes(4_999_999_999L)).isEmpty();
        assertThat(reportedTypes(5_000_000_000L)).containsExactly(PacketType.FIN);
        assertThat(reportedTypes(5_999_999_999L)).containsExactly(PacketType.FIN);
        assertThat(reportedTypes(6_000_000_000L)).containsExactly(PacketType.SYN, PacketType.DET, PacketType.FIN);
    }

    @Test
    void meterDropsOnlyCopiesAndOnlyOfItsOwnKind() throws Exception {
        client.write(Update.Type.MODIFY, PacketIo.copyLimit(Reason.REPORT, 1, 5));
        long start = System.nanoTime();
        Outcome outcome = device.exchange(
                1, Collections.nCopies(100, frame(report(PacketType.SYN)).hex()));
        int refills = (int) ((System.nanoTime() - start) / 1_000_000_000) + 1;

        assertThat(outcome.outputs()).hasSize(100);
        assertThat(outcome.packetIns()).hasSizeBetween(5, 5 + refills);
        assertThat(device.exchange(1, Collections.nCopies(20, ARP_FOR_HOST + "02"))
                        .packetIns())
                .hasSize(20);
    }

    @Test
    void strangersAreForwardedAndCopiedUnlessTheyComeByATrunk() throws Exception {
        String frame = new TestFrame(TestFrame.flowTo(2, 1), new byte[30]).hex();
        assertThat(device.exchange(1, List.of(frame)).packetIns()).isEmpty();

        Outcome moved = device.exchange(3, List.of(frame));
        assertThat(moved.outputs()).containsExactly(new Output(2, frame));
        assertThat(seen(moved)).containsExactly(new Seen(Reason.STRANGER, 3, frame));

        client.insert(Forwarding.trunk(3));
        assertThat(device.exchange(3, List.of(frame))).isEqualTo(new Outcome(moved.outputs(), List.of()));
    }

    @Test
    void arpFollowsTheRouteToItsTargetAndIsCopied() throws Exception {
        String arp = ARP_FOR_HOST + "03";
        Outcome outcome = device.exchange(1, List.of(arp));

        assertThat(outcome.outputs()).containsExactly(new Output(3, arp));
        assertThat(seen(outcome)).containsExactly(new Seen(Reason.STRANGER, 1, arp));
    }

    @Test
    void packetWithNoRouteGoesOnlyToTheController() throws Exception {
        String data = new TestFrame(TestFrame.flowTo(9, 1), TestFrame.header(PacketType.DATA, 1)).hex();
        String arp = ARP_FOR_HOST + "09";
        Outcome outcome = device.exchange(1, List.of(data, arp));

        assertThat(outcome.outputs()).isEmpty();
        assertThat(seen(outcome))
                .containsExactly(new Seen(Reason.UNROUTED, 1, data), new Seen(Reason.UNROUTED, 1, arp));
    }

    @Test
    void probesGoOnlyToTheControllerAndOtherProtocolsNowhere() throws Exception {
        String lldp = ADDRESSES + "88cc0102";
        String bddp = ADDRESSES + "89420102";
        Outcome outcome =
                device.exchange(4, List.of(lldp, ADDRESSES + "86dd" + "60".repeat(40), ADDRESSES + "080045", bddp));

        assertThat(outcome.outputs()).isEmpty();
        assertThat(seen(outcome)).containsExactly(new Seen(Reason.PROBE, 4, lldp), new Seen(Reason.PROBE, 4, bddp));
    }

    @Test
    void packetOutLeavesAsItIs() throws Exception {
        String frame = frame(report(PacketType.DET)).hex();
        client.send(PacketIo.out(4, ByteString.fromHex(frame)));

        assertThat(send()).isEqualTo(new Outcome(List.of(new Output(4, frame)), List.of()));
    }

    @Test
    void echoReturnsThroughTheLowestQueueAndTheHighest() throws Exception {
        ByteString frame = ByteString.fromHex(ADDRESSES + "88b5" + "07".repeat(46));
        for (int port : List.of(Pipeconf.CPU_PORT, Pipeconf.CPU_PORT_HIGHEST_QUEUE)) {
            client.send(PacketIo.out(port, frame));

            assertThat(client.receive().getPayload()).isEqualTo(frame);
        }
    }

    private List<PacketType> reportedTypes(long sizeBytes) throws InterruptedException {
        List<PacketType> types = new ArrayList<>();
        for (PacketType type : List.of(PacketType.SYN, PacketType.DET, PacketType.FIN)) {
            Header report = report(type);
            report.sizeBytes = sizeBytes;
            seen(send(frame(report))).forEach(copy -> types.add(TestFrame.headerOf(copy.frame()).type));
        }
        return types;
    }

    private static Header report(PacketType type) {
        Header header = TestFrame.header(type, 10);
        header.flags = Header.REPORT;
        return header;
    }

    private static TestFrame frame(Header header) {
        return new TestFrame(TestFrame.flowTo(2, 1), header);
    }

    private static List<Seen> seen(Outcome outcome) {
        return outcome.packetIns().stream()
                .map(in -> new Seen(
                        PacketIo.reason(in).orElseThrow(), PacketIo.ingressPort(in), WiredSwitch.hex(in.getPayload())))
                .toList();
    }
}
