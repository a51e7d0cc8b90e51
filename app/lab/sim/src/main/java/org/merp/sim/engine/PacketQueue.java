package org.merp.sim.engine;

import java.util.function.Consumer;

/** A port's buffer and its discipline. */
public interface PacketQueue {
    /** Takes a packet. Whatever does not fit, this packet or others, goes to {@code drop}. */
    void offer(Packet packet, Consumer<Packet> drop);

    /** Removes the packet to send next. The queue must not be empty. */
    Packet remove();

    int packets();

    /** Whether a packet that finds the port idle may skip the queue, which would neither keep nor change it. */
    default boolean canBeSkipped() {
        return false;
    }
}
