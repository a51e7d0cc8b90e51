package org.merp.onos.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.merp.control.packet.ReportFrames;
import org.merp.onos.platform.PacketCookies;
import org.merp.pipeconf.P4Names;
import org.merp.pipeconf.Reason;
import org.merp.pipeconf.Symbol;
import org.merp.transport.wire.PacketType;
import org.onlab.util.ImmutableByteSequence;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.onosproject.net.packet.InboundPacket;
import org.onosproject.net.packet.OutboundPacket;
import org.onosproject.net.pi.model.PiPacketMetadataId;
import org.onosproject.net.pi.model.PiPacketOperationType;
import org.onosproject.net.pi.model.PiPipelineInterpreter;
import org.onosproject.net.pi.runtime.PiPacketMetadata;
import org.onosproject.net.pi.runtime.PiPacketOperation;

class PacketInterpreterTest {
    private static final DeviceId DEVICE = DeviceId.deviceId("device:s1");
    private static final byte[] FRAME = ReportFrames.frame(ReportFrames.key(1, 2, 40_000), PacketType.SYN, 1000, "");

    private final PacketInterpreter interpreter = new PacketInterpreter();

    @Test
    void aPacketOutNamesItsPortsAtFullWidth() throws Exception {
        assertThat(interpreter.mapOutboundPacket(out(DefaultTrafficTreatment.builder()
                        .setOutput(PortNumber.portNumber(3))
                        .punt())))
                .allSatisfy(operation -> assertThat(operation.data().asArray()).isEqualTo(FRAME))
                .map(operation ->
                        operation.metadatas().iterator().next().value().asArray())
                .containsExactly(new byte[] {0, 3}, new byte[] {0, (byte) 255});
        assertThatExceptionOfType(PiPipelineInterpreter.PiInterpreterException.class)
                .isThrownBy(() -> interpreter.mapOutboundPacket(
                        out(DefaultTrafficTreatment.builder().setOutput(PortNumber.FLOOD))));
    }

    @Test
    void aPacketInKeepsItsPortAndWhetherItWasForwarded() throws Exception {
        for (Reason reason : Reason.values()) {
            InboundPacket packet = interpreter.mapInboundPacket(in(reason, FRAME), DEVICE);
            assertThat(packet.receivedFrom().port().toLong()).isEqualTo(200);
            assertThat(PacketCookies.isUnrouted(packet)).isEqualTo(reason == Reason.UNROUTED);
        }
    }

    @Test
    void aFrameThatOnosCannotParseStillArrives() throws Exception {
        byte[] cutShort = Arrays.copyOf(FRAME, 20);
        assertThat(interpreter
                        .mapInboundPacket(in(Reason.STRANGER, cutShort), DEVICE)
                        .unparsed())
                .isEqualTo(ByteBuffer.wrap(cutShort));
    }

    private static OutboundPacket out(TrafficTreatment.Builder treatment) {
        return new DefaultOutboundPacket(DEVICE, treatment.build(), ByteBuffer.wrap(FRAME));
    }

    /** With its numbers in their shortest form. */
    private static PiPacketOperation in(Reason reason, byte[] frame) {
        return PiPacketOperation.builder()
                .withType(PiPacketOperationType.PACKET_IN)
                .withData(ImmutableByteSequence.copyFrom(frame))
                .withMetadata(field(P4Names.PACKET_IN_INGRESS_PORT, 200))
                .withMetadata(field(P4Names.PACKET_IN_REASON, reason.code()))
                .build();
    }

    private static PiPacketMetadata field(Symbol name, int value) {
        return PiPacketMetadata.builder()
                .withId(PiPacketMetadataId.of(name.name()))
                .withValue(ImmutableByteSequence.copyFrom((byte) value))
                .build();
    }
}
