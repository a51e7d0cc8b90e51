package org.merp.sim.paper;

import org.merp.sim.engine.Packet;
import org.merp.sim.engine.Port;
import org.merp.transport.wire.PacketType;

/** The paper's header. Sizes are wire bytes. */
final class PaperPacket extends Packet {
    static final int LEVELS = 3;

    final PaperFlow connection;
    final PacketType type;

    /** When the sender sent this packet, or the one that it answers. */
    long sentNanos;

    int segment;

    /** The paper's {@code rs}: what the sender has yet to send. */
    long remainingBytes;

    long asrBps;

    /** The lowest expected rate on the links crossed so far. */
    double esrBps = Double.POSITIVE_INFINITY;

    /** The {@code esr} of the sender's latest answer, by which switches learn of the links after them. */
    double pathEsrBps;

    PaperPacket(PaperFlow connection, PacketType type, int bytes) {
        super(connection.flow, !type.isAnswer(), bytes);
        this.connection = connection;
        this.type = type;
    }

    /** The paper's Table 2. */
    int level() {
        return switch (type) {
            case SYN, SYNACK, BOOST -> 0;
            case DATA, DATAACK, FIN, FINACK -> 1;
            case DET, DETACK -> 2;
        };
    }

    @Override
    protected void atSwitch(Port port) {
        if (forward) {
            connection.scheme.forward(this);
        }
    }

    @Override
    protected void deliver() {
        if (forward) {
            connection.receiver.receive(this);
        } else {
            connection.sender.receive(this);
        }
    }
}
