package org.merp.sim.mcp;

import org.merp.experiment.workload.Flow;
import org.merp.sim.dctcp.Dctcp;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.transport.congestion.McpWindow;
import org.merp.transport.congestion.WindowLaw;

/** MCP: a flow with a deadline goes no faster than it must. The paper has no other kind, so those run as DCTCP. */
public final class Mcp extends Dctcp {
    public Mcp(Run run) {
        super(run);
    }

    @Override
    protected WindowLaw window(SimFlow flow, int packets) {
        if (flow.deadlineNanos == 0) {
            return super.window(flow, packets);
        }
        long rateBps = run.scenario().pathRateBps(flow.source, flow.destination);
        return new McpWindow(
                packets,
                flow.startNanos + flow.deadlineNanos,
                rateBps / 8e9 / Flow.PACKET_BYTES,
                markPackets(rateBps),
                fabricRttNanos,
                flow.startNanos);
    }
}
