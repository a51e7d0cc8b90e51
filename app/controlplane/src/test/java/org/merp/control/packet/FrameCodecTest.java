package org.merp.control.packet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;
import org.onlab.packet.DeserializationException;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onlab.packet.LLDP;
import org.onlab.packet.UDP;

class FrameCodecTest {
    private static final int IP_AT = 14;
    private static final int UDP_AT = 34;
    private static final int PORT_NUMBER_AT = 31;

    private final LldpProbes probes = new LldpProbes();

    @Test
    void checksumsHoldForEveryAddressAndPort() {
        // Every value of one word, so that every carry of the sum occurs.
        for (int word = 0; word <= 0xffff; word++) {
            FlowKey key = new FlowKey(0xc0a80000 | word, 0xc0a8fffe, 50_000, 7000);
            byte[] frame = ReportFrames.frame(key, PacketType.SYN, 1_000_000, word % 2 == 0 ? "" : "odd");
            assertChecksumsHold(frame);
            assertChecksumsHold(ReportFrames.frame(ReportFrames.key(1, 2, word), PacketType.DET, 1_000_000, ""));
        }
    }

    @Test
    void anotherParserAgreesWithWhatIsBuilt() throws DeserializationException {
        byte[] report = ReportFrames.frame(ReportFrames.key(1, 2, 50_000), PacketType.SYN, 12_345, "");
        byte[] probe = probes.frame(5, 7);

        Ethernet ethernet = Ethernet.deserializer().deserialize(report, 0, report.length);
        IPv4 ip = (IPv4) ethernet.getPayload();
        UDP udp = (UDP) ip.getPayload();
        LLDP lldp = (LLDP)
                Ethernet.deserializer().deserialize(probe, 0, probe.length).getPayload();

        assertThat(ethernet.getSourceMAC() + ">" + ethernet.getDestinationMAC())
                .isEqualTo("00:00:00:00:00:01>00:00:00:00:00:02");
        assertThat(IPv4.fromIPv4Address(ip.getDestinationAddress())).isEqualTo("10.0.0.2");
        assertThat((int) ip.getDscp()).isEqualTo(Priority.REPORT_DSCP);
        assertThat((int) ip.getTotalLength()).isEqualTo(HeaderCodec.WIRE_BYTES);
        assertThat(List.of(udp.getSourcePort(), udp.getDestinationPort())).containsExactly(50_000, 7000);
        assertThat(lldp.getChassisId().getValue()).containsExactly(7, 0, 0, 0, 0, 0, 0, 0, 5);
        assertThat(lldp.getTtl().getValue()).containsExactly(0, 120);
    }

    @Test
    void reportCarriesItsFlowAndName() {
        FlowKey key = ReportFrames.key(1, 2, 50_000);

        ParsedFrame.Report report = (ParsedFrame.Report)
                FrameCodec.parse(ReportFrames.frame(key, PacketType.SYN, 12_345, "né.bin"), probes);

        assertThat(report.key()).isEqualTo(key);
        assertThat(report.name()).isEqualTo("né.bin");
        assertThat(report.header().sizeBytes).isEqualTo(12_345);
    }

    @Test
    void reportIsKnownByItsFlagWhateverItsDscpAndAFragmentIsPlainTraffic() {
        byte[] frame = ReportFrames.frame(ReportFrames.key(1, 2, 50_000), PacketType.SYN, 12_345, "a");
        frame[IP_AT + 1] = 0;

        assertThat(FrameCodec.parse(frame, probes)).isInstanceOf(ParsedFrame.Report.class);
        assertThat(FrameCodec.parse(Arrays.copyOf(frame, UDP_AT + 16), probes)).isInstanceOf(ParsedFrame.Traffic.class);
    }

    @Test
    void reportIsReadOnPortsThatOtherProtocolsUse() {
        for (int port : new int[] {67, 520, 547, 4789}) {
            FlowKey key = new FlowKey(ReportFrames.ip(1), ReportFrames.ip(2), 50_000, port);

            assertThat(FrameCodec.parse(ReportFrames.frame(key, PacketType.SYN, 12_345, "a"), probes))
                    .isInstanceOf(ParsedFrame.Report.class);
        }
    }

    @Property(seed = "1", tries = 500)
    void damagedReportIsNeverTakenForAnotherFlowSize(
            @ForAll @IntRange(max = 102) int at, @ForAll byte value, @ForAll @IntRange(max = 200) int length) {
        byte[] frame = ReportFrames.frame(ReportFrames.key(1, 2, 50_000), PacketType.SYN, 12_345, "a");
        frame[at] = value;

        ParsedFrame packet = FrameCodec.parse(Arrays.copyOf(frame, Math.min(length, frame.length)), probes);

        assertThat(packet)
                .matches(any -> !(any instanceof ParsedFrame.Report report) || report.header().sizeBytes == 12_345);
    }

    @Test
    void onlyOwnUnalteredProbesAreBelieved() {
        byte[] probe = probes.frame(-2, 7);
        byte[] altered = probe.clone();
        altered[PORT_NUMBER_AT]++;

        assertThat(FrameCodec.parse(probe, probes)).usingRecursiveComparison().isEqualTo(new ParsedFrame.Probe(-2, 7));
        assertThat(FrameCodec.parse(probe, new LldpProbes())).isInstanceOf(ParsedFrame.Foreign.class);
        assertThat(FrameCodec.parse(altered, probes)).isInstanceOf(ParsedFrame.Foreign.class);
    }

    /** As a receiver checks them (RFC 1071). A UDP checksum of zero would mean that there is none. */
    private static void assertChecksumsHold(byte[] frame) {
        long pseudoHeader = sum(frame, IP_AT + 12, UDP_AT) + 17 + frame.length - UDP_AT;
        assertThat(sum(frame, IP_AT, UDP_AT) % 0xffff).isZero();
        assertThat((pseudoHeader + sum(frame, UDP_AT, frame.length)) % 0xffff).isZero();
        assertThat(sum(frame, UDP_AT + 6, UDP_AT + 8)).isNotZero();
    }

    private static long sum(byte[] bytes, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            sum += (bytes[i] & 0xff) << ((i - from) % 2 == 0 ? 8 : 0);
        }
        return sum;
    }
}
