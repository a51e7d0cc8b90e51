package org.merp.inspect.observed;

import java.time.Clock;
import java.util.Map;
import org.merp.core.network.Network;
import org.merp.core.scheduler.Scheduler;

/**
 * All that has been observed beside one scheduler. The controller tells it of each event after the scheduler has had
 * it. Use it on the scheduler's thread only; the lists that it gives are copies, which any thread may read.
 */
public final class Observations {
    public final EventLog events;
    public final FlowHistory history;
    public final FlowWatch flows;
    public final FabricWatch fabric;
    public final PortMeters ports = new PortMeters();
    public final RateAudit audit;

    private final Scheduler scheduler;

    /** The clock only dates events for people. All else goes by the scheduler's time. */
    public Observations(Scheduler scheduler, Clock clock, long nowNanos) {
        this.scheduler = scheduler;
        events = new EventLog(clock);
        history = new FlowHistory(clock);
        audit = new RateAudit(scheduler);
        flows = new FlowWatch(scheduler, events, history, audit);
        fabric = new FabricWatch(events);
        events.leader(nowNanos);
        networkChanged(nowNanos);
    }

    /** The scheduler has been given another network. */
    public void networkChanged(long nowNanos) {
        Network network = scheduler.network();
        fabric.setNetwork(network, nowNanos);
        audit.retain(network);
        flows.forgetOtherShards();
    }

    /** The scheduler has been given switches that another shard had. */
    public void tookOver(long nowNanos) {
        events.leader(nowNanos);
    }

    /** A switch has said how many bytes each of its ports has sent. */
    public void counted(String switchName, Map<Integer, Long> sentBytesByPort, long atNanos) {
        ports.count(switchName, sentBytesByPort, atNanos);
        fabric.heardFrom(switchName, atNanos);
        if (fabric.has(switchName)) {
            scheduler
                    .network()
                    .linksFrom(switchName)
                    .forEach(
                            link -> ports.lastingBps(link).ifPresent(rateBps -> audit.counted(link, rateBps, atNanos)));
        }
    }
}
