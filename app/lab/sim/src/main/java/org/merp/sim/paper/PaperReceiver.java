package org.merp.sim.paper;

import org.merp.sim.segment.ReceivedSegments;
import org.merp.transport.wire.PacketType;

/** The paper's §4.2: it answers every packet with the rates that the packet brought. */
final class PaperReceiver {
    private final ReceivedSegments received;

    PaperReceiver(ReceivedSegments received) {
        this.received = received;
    }

    void receive(PaperPacket packet) {
        PaperMerp scheme = packet.connection.scheme;
        if (packet.type == PacketType.DATA) {
            received.add(packet.segment);
        }
        PacketType type = switch (packet.type) {
            case SYN -> PacketType.SYNACK;
            case DATA -> PacketType.DATAACK;
            case DET -> packet.asrBps > packet.connection.thresholdBps ? PacketType.BOOST : PacketType.DETACK;
            default -> PacketType.FINACK;
        };
        PaperPacket answer = new PaperPacket(packet.connection, type, scheme.headerBytes);
        answer.sentNanos = packet.sentNanos;
        answer.segment = packet.segment;
        answer.asrBps = packet.asrBps;
        answer.esrBps = packet.esrBps;
        scheme.fabric().send(answer);
    }
}
