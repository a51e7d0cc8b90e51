package org.merp.sim.d3;

import java.util.HashMap;
import java.util.Map;
import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Port;
import org.merp.sim.paced.LinkFlowState;
import org.merp.sim.rcp.SharingLink;

/**
 * D3's router, which decides from two sums alone: the rates desired and the rates allocated. A request first hands back
 * the flow's previous figures. A real sender carries those in its header; here the link keeps them, so that a lost
 * packet cannot skew the sums.
 */
final class GreedyLink extends SharingLink {
    private final Map<LinkFlowState, Double> previousDesiredBps = new HashMap<>();
    private double desiredSumBps;
    private double allocatedSumBps;

    GreedyLink(Port port, Clock clock) {
        super(port, clock);
    }

    @Override
    protected double rateBps(LinkFlowState entry) {
        forget(entry);
        double desiredBps = D3.desiredBps(entry, lineBps, nowNanos());
        previousDesiredBps.put(entry, desiredBps);
        desiredSumBps += desiredBps;
        double fairShareBps =
                Math.max(0, capacityBps() - desiredSumBps) / entries().size();
        entry.rateBps = Math.min(desiredBps + fairShareBps, Math.max(0, capacityBps() - allocatedSumBps));
        allocatedSumBps += entry.rateBps;
        return entry.rateBps;
    }

    @Override
    protected void forget(LinkFlowState entry) {
        Double desiredBps = previousDesiredBps.remove(entry);
        if (desiredBps != null) {
            desiredSumBps -= desiredBps;
            allocatedSumBps -= entry.rateBps;
        }
    }
}
