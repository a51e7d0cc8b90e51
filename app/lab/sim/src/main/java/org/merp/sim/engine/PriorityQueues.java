package org.merp.sim.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.merp.experiment.workload.Flow;

/**
 * Strict-priority FIFO queues in one shared buffer. When it is full, the newest packets of the lowest queue in use are
 * pushed out. With one level it is a drop-tail queue.
 */
public final class PriorityQueues implements PacketQueue {
    private final List<ArrayDeque<Packet>> queues = new ArrayList<>();
    private final ToIntFunction<Packet> level;
    private final long capacityBytes;
    private long bytes;
    private int packets;

    /** Queues each packet at the level that the function gives it. Level 0 goes first. */
    public PriorityQueues(int levels, ToIntFunction<Packet> level, long capacityBytes) {
        for (int i = 0; i < levels; i++) {
            queues.add(new ArrayDeque<>());
        }
        this.level = level;
        this.capacityBytes = capacityBytes;
    }

    public static PriorityQueues dropTail(long capacityBytes) {
        return new PriorityQueues(1, packet -> 0, capacityBytes);
    }

    @Override
    public void offer(Packet packet, Consumer<Packet> drop) {
        int chosen = level.applyAsInt(packet);
        bytes += packet.bytes;
        packets++;
        queues.get(chosen).add(packet);
        for (int lowest = queues.size() - 1; bytes > capacityBytes; ) {
            if (queues.get(lowest).isEmpty()) {
                lowest--;
            } else {
                drop.accept(taken(queues.get(lowest).removeLast()));
            }
        }
    }

    @Override
    public Packet remove() {
        int highest = 0;
        while (queues.get(highest).isEmpty()) {
            highest++;
        }
        return taken(queues.get(highest).remove());
    }

    @Override
    public int packets() {
        return packets;
    }

    @Override
    public boolean canBeSkipped() {
        return capacityBytes >= Flow.PACKET_BYTES;
    }

    public long bytes() {
        return bytes;
    }

    private Packet taken(Packet packet) {
        bytes -= packet.bytes;
        packets--;
        return packet;
    }
}
