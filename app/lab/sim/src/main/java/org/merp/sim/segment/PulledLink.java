package org.merp.sim.segment;

import java.util.function.BooleanSupplier;
import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Event;
import org.merp.sim.engine.Port;

/** A host's link, which asks for the next data packet only when it is idle, so that the choice is made late. */
public final class PulledLink {
    private final Port port;
    private final BooleanSupplier sendOne;
    private final Event pull = this::pull;

    /** @param sendOne sends a packet if there is one, and returns whether there was */
    public PulledLink(Port port, BooleanSupplier sendOne) {
        this.port = port;
        this.sendOne = sendOne;
    }

    /** There may be something new to send. */
    public void pull() {
        if (!port.isIdle() || sendOne.getAsBoolean()) {
            port.whenIdle(pull);
        }
    }

    public long rateBps() {
        return port.link().rateBps();
    }

    /** The full packets that it sends in a time, rounded up. */
    public int packetsIn(long nanos) {
        return (int) Math.ceil(nanos / port.link().transmitNanos(Flow.PACKET_BYTES));
    }
}
