package org.merp.sim.paced;

import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.PriorityQueues;

/** A scheme's logic at one port. It is a boundary: the schemes share their senders and differ only here. */
public abstract class PacedLink {
    private static final int RTT_GAIN = 32;

    protected final Port port;
    protected final long lineBps;
    private final Clock clock;
    private double meanRttNanos;

    protected PacedLink(Port port, Clock clock) {
        this.port = port;
        this.clock = clock;
        lineBps = port.link().rateBps();
    }

    /** A sender's packet is about to be queued here. */
    protected abstract void request(Request header);

    /** The answer to a request that left by this port is passing back, with the verdict of the whole path. */
    protected void confirm(Request header) {}

    /** Over the recent requests' headers. */
    protected final double meanRttNanos() {
        return meanRttNanos;
    }

    protected final long nowNanos() {
        return clock.nowNanos();
    }

    protected final long queuedBytes() {
        return ((PriorityQueues) port.queue()).bytes();
    }

    final void receive(Request header) {
        meanRttNanos += (header.rttNanos() - meanRttNanos) / (meanRttNanos == 0 ? 1 : RTT_GAIN);
        request(header);
    }
}
