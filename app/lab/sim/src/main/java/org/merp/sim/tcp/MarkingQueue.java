package org.merp.sim.tcp;

import java.util.ArrayDeque;
import java.util.function.Consumer;
import org.merp.sim.engine.Packet;
import org.merp.sim.engine.PacketQueue;

/** A drop-tail queue that marks data which finds more than a threshold ahead of it, as DCTCP sets up ECN. */
final class MarkingQueue implements PacketQueue {
    private final ArrayDeque<Packet> queue = new ArrayDeque<>();
    private final long capacityBytes;
    private final long markBytes;
    private long bytes;

    MarkingQueue(long capacityBytes, long markBytes) {
        this.capacityBytes = capacityBytes;
        this.markBytes = markBytes;
    }

    @Override
    public void offer(Packet packet, Consumer<Packet> drop) {
        if (bytes + packet.bytes > capacityBytes) {
            drop.accept(packet);
            return;
        }
        if (bytes > markBytes && packet.forward) {
            ((TcpPacket) packet).marked = true;
        }
        queue.add(packet);
        bytes += packet.bytes;
    }

    @Override
    public Packet remove() {
        Packet packet = queue.remove();
        bytes -= packet.bytes;
        return packet;
    }

    @Override
    public int packets() {
        return queue.size();
    }

    @Override
    public boolean canBeSkipped() {
        return true;
    }
}
