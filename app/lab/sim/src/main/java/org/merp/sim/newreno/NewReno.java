package org.merp.sim.newreno;

import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.tcp.Tcp;
import org.merp.transport.congestion.WindowLaw;

/** TCP NewReno, which knows nothing of marks or deadlines. */
public final class NewReno extends Tcp {
    public NewReno(Run run) {
        super(run);
    }

    @Override
    protected WindowLaw window(SimFlow flow, int packets) {
        return new RenoWindow(receiveWindowPackets);
    }

    @Override
    protected boolean stopsAtDeadline() {
        return false;
    }
}
