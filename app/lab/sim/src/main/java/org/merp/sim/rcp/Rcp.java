package org.merp.sim.rcp;

import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.paced.LinkFlowState;
import org.merp.sim.paced.PacedProtocol;

/** RCP (Dukkipati and McKeown, 2006): a link offers all its flows one rate. It knows nothing of deadlines. */
public final class Rcp extends SharingLink {
    /** The rate, its echo and the round trip. */
    private static final int CONGESTION_HEADER_BYTES = 12;

    private Rcp(Port port, Clock clock) {
        super(port, clock);
    }

    public static Protocol protocol(Run run) {
        return new PacedProtocol(run, CONGESTION_HEADER_BYTES, false, Rcp::new);
    }

    @Override
    protected double rateBps(LinkFlowState entry) {
        return capacityBps() / entries().size();
    }
}
