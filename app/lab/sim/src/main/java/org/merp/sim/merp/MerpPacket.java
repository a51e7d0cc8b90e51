package org.merp.sim.merp;

import org.merp.core.flow.Priority;
import org.merp.sim.engine.Packet;
import org.merp.sim.engine.Port;
import org.merp.transport.wire.Header;

/** A MERP header in the fabric. */
final class MerpPacket extends Packet {
    final MerpFlow transfer;
    final Header header;
    Priority priority;

    MerpPacket(MerpFlow transfer, Header header, int headerBytes) {
        super(transfer.flow, !header.type.isAnswer(), headerBytes + header.dataBytes());
        this.transfer = transfer;
        this.header = header;
        priority = header.priority();
    }

    int level() {
        return switch (priority) {
            case HIGH -> 0;
            case MIDDLE -> 1;
            case LOW -> 2;
        };
    }

    @Override
    protected void atSwitch(Port port) {
        transfer.switches.forward(this);
    }

    @Override
    protected void deliver() {
        transfer.deliver(header);
    }
}
