package org.merp.sim.pfabric;

import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.Segments;

/**
 * pFabric (Alizadeh and others, SIGCOMM 2013): every port, the hosts' too, sends the flow with the least left and drops
 * from the flow with the most. Its time-out and window follow the round trip. It has the scenario's buffer, which at
 * the defaults serves it better than its published two bandwidth-delay products.
 */
public final class Pfabric implements Protocol {
    private static final int RTO_ROUND_TRIPS = 3;
    private static final int WINDOW_ROUND_TRIPS = 2;

    final Run run;
    final int headerBytes;
    final long rtoNanos;
    private final long rttNanos;
    private final Fabric fabric;

    public Pfabric(Run run) {
        this.run = run;
        headerBytes = run.scenario().headerBytes().orElse(Segments.TCP_HEADER_BYTES);
        rttNanos = run.fabricRttNanos(headerBytes);
        rtoNanos = RTO_ROUND_TRIPS * rttNanos;
        fabric = new Fabric(run.scenario().network(), run.clock(), link -> new PfabricQueue(run.bufferBytes()));
    }

    @Override
    public Fabric fabric() {
        return fabric;
    }

    @Override
    public void start(SimFlow flow) {
        new PfabricFlow(this, flow).fillWindow();
    }

    /** It follows the slowest link of the flow's path. */
    int windowPackets(SimFlow flow) {
        long pathBps = run.scenario().pathRateBps(flow.source, flow.destination);
        double roundTripPackets = pathBps / 8e9 * rttNanos / Flow.PACKET_BYTES;
        return (int) Math.min(
                Math.ceil(WINDOW_ROUND_TRIPS * roundTripPackets), run.scenario().bufferPackets());
    }
}
