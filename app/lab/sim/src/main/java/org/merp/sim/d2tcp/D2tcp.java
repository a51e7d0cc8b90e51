package org.merp.sim.d2tcp;

import org.merp.sim.dctcp.Dctcp;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.transport.congestion.WindowLaw;

/** D2TCP: DCTCP in which a flow backs off less the nearer its deadline is. */
public final class D2tcp extends Dctcp {
    public D2tcp(Run run) {
        super(run);
    }

    @Override
    protected WindowLaw window(SimFlow flow, int packets) {
        return flow.deadlineNanos == 0
                ? super.window(flow, packets)
                : new D2tcpWindow(receiveWindowPackets, packets, flow.startNanos + flow.deadlineNanos);
    }
}
