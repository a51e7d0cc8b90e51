package org.merp.sim.paced;

import org.merp.sim.engine.Packet;
import org.merp.sim.engine.Port;

/** An acknowledgement. It retraces its request's path, so that each link sees what the others made of the header. */
final class PacedAck extends Packet {
    final Request echo;

    /** The first segment that the receiver lacks. */
    final int firstMissing;

    PacedAck(Request echo, int bytes, int firstMissing) {
        super(echo.flow, false, bytes);
        this.echo = echo;
        this.firstMissing = firstMissing;
    }

    @Override
    protected void atSwitch(Port port) {
        confirmAtThisNode();
    }

    @Override
    protected void deliver() {
        confirmAtThisNode();
        echo.ends.acknowledge(this);
    }

    private void confirmAtThisNode() {
        Port[] forwardRoute = echo.route();
        echo.ends.scheme.link(forwardRoute[forwardRoute.length - hop()]).confirm(echo);
    }
}
