package org.merp.sim.segment;

import org.merp.sim.engine.Event;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Packet;
import org.merp.sim.engine.PriorityQueues;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;

/** A packet that carries what is to happen on its arrival, and the priority queue that it takes. Level 0 goes first. */
public final class ActionPacket extends Packet {
    private final int level;
    private final Event arrival;

    public ActionPacket(SimFlow flow, boolean forward, int bytes, int level, Event arrival) {
        super(flow, forward, bytes);
        this.level = level;
        this.arrival = arrival;
    }

    /** A fabric for such packets, with so many strict-priority queues at each port. */
    public static Fabric fabric(Run run, int levels) {
        return new Fabric(
                run.scenario().network(),
                run.clock(),
                link -> new PriorityQueues(levels, packet -> ((ActionPacket) packet).level, run.bufferBytes()));
    }

    @Override
    protected void deliver() {
        arrival.fire();
    }
}
