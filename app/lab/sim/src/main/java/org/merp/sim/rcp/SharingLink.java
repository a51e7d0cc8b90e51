package org.merp.sim.rcp;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Port;
import org.merp.sim.paced.LinkFlowState;
import org.merp.sim.paced.PacedLink;
import org.merp.sim.paced.Request;

/**
 * What RCP and D3 have in common: a count of the link's flows, and a capacity to share out among them that follows the
 * link's use and its queue. The count is exact, and a lost TERM spoils it only until the flow's entry expires.
 */
public abstract class SharingLink extends PacedLink {
    /** RCP's gains on spare capacity and on the queue. D3's own, 0.1 and 1, leave links idle under heavy load. */
    private static final double ALPHA = 0.4;

    private static final double BETA = 0.226;

    private static final double LEAST_CAPACITY_SHARE = 0.01;

    /** As in PDQ's suppressed probing. One probe a round trip from each flow would crowd out the data. */
    private static final double PROBE_RTTS_PER_FLOW = 0.2;

    private final Map<Integer, LinkFlowState> entries = new LinkedHashMap<>();
    private double capacityBps;
    private long adjustedNanos;
    private long sentBytes;

    /** The least that was queued since the last adjustment. Paced flows that merge make a passing queue at any load. */
    private long standingBytes;

    protected SharingLink(Port port, Clock clock) {
        super(port, clock);
        capacityBps = (double) lineBps;
        port.watch(packet -> sentBytes += packet.bytes);
    }

    /** The rate for a flow whose header has just updated its entry. */
    protected abstract double rateBps(LinkFlowState entry);

    /** The flow has ended or fallen silent. */
    protected void forget(LinkFlowState entry) {}

    /** In order of arrival. */
    protected final Collection<LinkFlowState> entries() {
        return entries.values();
    }

    /** It exceeds the line rate when flows that are held back elsewhere leave their shares unused. */
    protected final double capacityBps() {
        return Math.min(capacityBps, (double) lineBps * entries.size());
    }

    @Override
    protected final void request(Request header) {
        standingBytes = Math.min(standingBytes, queuedBytes());
        if (nowNanos() - adjustedNanos >= meanRttNanos()) {
            adjust();
        }
        if (header.isTerm()) {
            LinkFlowState ended = entries.remove(header.flow.index);
            if (ended != null) {
                forget(ended);
            }
            return;
        }
        LinkFlowState entry =
                entries.computeIfAbsent(header.flow.index, index -> new LinkFlowState(header, nowNanos()));
        entry.update(header, nowNanos());
        header.rateBps = Math.min(header.rateBps, rateBps(entry));
        header.probeRtts = Math.max(header.probeRtts, PROBE_RTTS_PER_FLOW * entries.size());
    }

    private void adjust() {
        entries.values().stream()
                .filter(entry -> entry.isExpired(nowNanos()))
                .toList()
                .forEach(silent -> {
                    entries.remove(silent.flow.index);
                    forget(silent);
                });
        double usedBps = sentBytes * 8e9 / (nowNanos() - adjustedNanos);
        double changeBps = ALPHA * (lineBps - usedBps) - BETA * standingBytes * 8e9 / meanRttNanos();
        capacityBps = entries.isEmpty() ? lineBps : Math.max(LEAST_CAPACITY_SHARE * lineBps, capacityBps() + changeBps);
        adjustedNanos = nowNanos();
        sentBytes = 0;
        standingBytes = queuedBytes();
    }
}
