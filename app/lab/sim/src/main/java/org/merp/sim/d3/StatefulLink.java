package org.merp.sim.d3;

import java.util.HashMap;
import java.util.Map;
import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Port;
import org.merp.sim.paced.LinkFlowState;
import org.merp.sim.rcp.SharingLink;

/**
 * Stateful D3: the link keeps a list of the flows that it serves. They keep their desired rates until they end, and
 * share what is spare. Another flow joins only if all of its desired rate fits, and until then gets nothing.
 */
final class StatefulLink extends SharingLink {
    private final Map<LinkFlowState, Double> servedBps = new HashMap<>();
    private double servedSumBps;

    StatefulLink(Port port, Clock clock) {
        super(port, clock);
    }

    @Override
    protected double rateBps(LinkFlowState entry) {
        boolean served = servedBps.containsKey(entry);
        forget(entry);
        double desiredBps = D3.desiredBps(entry, lineBps, nowNanos());
        if (!served && entry.hasDeadline() && !servedBps.isEmpty() && servedSumBps + desiredBps > lineBps) {
            return 0;
        }
        servedBps.put(entry, desiredBps);
        servedSumBps += desiredBps;
        double spareBps = capacityBps() - servedSumBps;
        return spareBps >= 0 ? desiredBps + spareBps / servedBps.size() : desiredBps * capacityBps() / servedSumBps;
    }

    @Override
    protected void forget(LinkFlowState entry) {
        Double desiredBps = servedBps.remove(entry);
        if (desiredBps != null) {
            servedSumBps -= desiredBps;
        }
    }
}
