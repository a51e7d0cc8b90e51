package org.merp.onos.driver;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.merp.onos.platform.PacketCookies;
import org.merp.pipeconf.P4Names;
import org.merp.pipeconf.Pipeconf;
import org.merp.pipeconf.Reason;
import org.merp.pipeconf.Symbol;
import org.onlab.packet.DeserializationException;
import org.onlab.packet.Ethernet;
import org.onlab.util.ImmutableByteSequence;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.driver.AbstractHandlerBehaviour;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.packet.DefaultInboundPacket;
import org.onosproject.net.packet.InboundPacket;
import org.onosproject.net.packet.OutboundPacket;
import org.onosproject.net.pi.model.PiMatchFieldId;
import org.onosproject.net.pi.model.PiPacketMetadataId;
import org.onosproject.net.pi.model.PiPacketOperationType;
import org.onosproject.net.pi.model.PiPipelineInterpreter;
import org.onosproject.net.pi.model.PiTableId;
import org.onosproject.net.pi.runtime.PiAction;
import org.onosproject.net.pi.runtime.PiPacketMetadata;
import org.onosproject.net.pi.runtime.PiPacketOperation;

/** Translates packets to and from the program. Its tables take only rules that are written in its own terms. */
public final class PacketInterpreter extends AbstractHandlerBehaviour implements PiPipelineInterpreter {
    @Override
    public Optional<PiMatchFieldId> mapCriterionType(Criterion.Type type) {
        return Optional.empty();
    }

    @Override
    public Optional<PiTableId> mapFlowRuleTableId(int table) {
        return Optional.empty();
    }

    @Override
    public PiAction mapTreatment(TrafficTreatment treatment, PiTableId table) throws PiInterpreterException {
        throw new PiInterpreterException("MERP's table " + table + " takes only its own actions");
    }

    @Override
    public Collection<PiPacketOperation> mapOutboundPacket(OutboundPacket packet) throws PiInterpreterException {
        List<PiPacketOperation> operations = new ArrayList<>();
        for (Instruction instruction : packet.treatment().allInstructions()) {
            if (instruction.type() != Instruction.Type.OUTPUT) {
                throw new PiInterpreterException("a packet can only be sent out of ports, not " + instruction);
            }
            PiPacketMetadata port = PiPacketMetadata.builder()
                    .withId(PiPacketMetadataId.of(P4Names.PACKET_OUT_EGRESS_PORT.name()))
                    .withValue(ImmutableByteSequence.copyFrom(
                            number(((Instructions.OutputInstruction) instruction).port())))
                    .build();
            operations.add(PiPacketOperation.builder()
                    .withType(PiPacketOperationType.PACKET_OUT)
                    .withData(ImmutableByteSequence.copyFrom(packet.data().duplicate()))
                    .withMetadata(port)
                    .build());
        }
        return operations;
    }

    @Override
    public InboundPacket mapInboundPacket(PiPacketOperation operation, DeviceId device) throws PiInterpreterException {
        byte[] frame = operation.data().asArray();
        ConnectPoint from =
                new ConnectPoint(device, PortNumber.portNumber(field(operation, P4Names.PACKET_IN_INGRESS_PORT)));
        long reason = field(operation, P4Names.PACKET_IN_REASON);
        long cookie = reason == Reason.UNROUTED.code()
                ? PacketCookies.UNROUTED
                : reason == Reason.PORT_DOWN.code() ? PacketCookies.PORT_DOWN : 0;
        // A report is from a known host. Left unparsed, it costs the other apps nothing.
        Ethernet parsed = reason == Reason.REPORT.code() ? null : parse(frame);
        return new DefaultInboundPacket(from, parsed, ByteBuffer.wrap(frame), Optional.of(cookie));
    }

    private static short number(PortNumber port) throws PiInterpreterException {
        if (port.equals(PortNumber.CONTROLLER)) {
            return Pipeconf.CPU_PORT;
        }
        if (port.isLogical() || port.toLong() > Short.MAX_VALUE) {
            throw new PiInterpreterException("the program has no port " + port);
        }
        return (short) port.toLong();
    }

    private static long field(PiPacketOperation operation, Symbol field) throws PiInterpreterException {
        for (PiPacketMetadata metadata : operation.metadatas()) {
            if (metadata.id().id().equals(field.name())) {
                return new BigInteger(1, metadata.value().asArray()).longValue();
            }
        }
        throw new PiInterpreterException("a packet came without its " + field.name());
    }

    /** Null, as from ONOS's other providers, for a frame that its library refuses. */
    private static Ethernet parse(byte[] frame) {
        try {
            return Ethernet.deserializer().deserialize(frame, 0, frame.length);
        } catch (DeserializationException | RuntimeException refused) {
            return null;
        }
    }
}
