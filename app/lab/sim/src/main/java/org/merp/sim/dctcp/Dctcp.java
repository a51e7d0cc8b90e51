package org.merp.sim.dctcp;

import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.tcp.Tcp;
import org.merp.transport.congestion.DctcpWindow;
import org.merp.transport.congestion.WindowLaw;

/** DCTCP. Its window ignores deadlines, but as in MCP's experiments a host stops a flow that has missed one. */
public class Dctcp extends Tcp {
    public Dctcp(Run run) {
        super(run);
    }

    @Override
    protected WindowLaw window(SimFlow flow, int packets) {
        return new DctcpWindow(receiveWindowPackets);
    }

    @Override
    protected final boolean stopsAtDeadline() {
        return true;
    }
}
