package org.merp.sim.newreno;

import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.PriorityQueues;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.Segments;

/** TCP NewReno over drop-tail queues, tuned for a datacentre: a low RTO floor and no delayed acknowledgements. */
public final class NewReno implements Protocol {
    /** The RTO floor in round trips of the empty fabric: 2.6 ms at the defaults, or about two full buffers. */
    private static final int MIN_RTO_ROUND_TRIPS = 20;

    private final Run run;
    private final Fabric fabric;
    private final int headerBytes;
    private final long minRtoNanos;
    private final int receiveWindowPackets;

    public NewReno(Run run) {
        this.run = run;
        headerBytes = run.scenario().headerBytes().orElse(Segments.TCP_HEADER_BYTES);
        long rttNanos = run.fabricRttNanos(headerBytes);
        minRtoNanos = MIN_RTO_ROUND_TRIPS * rttNanos;
        // Enough to fill any path, but not for a lone flow to overflow its own host's queue.
        double roundTripPackets = run.scenario().rateBps() / 8e9 * rttNanos / Flow.PACKET_BYTES;
        receiveWindowPackets = (int) Math.max(run.scenario().bufferPackets(), Math.ceil(2 * roundTripPackets));
        fabric = new Fabric(run.scenario().network(), run.clock(), link -> PriorityQueues.dropTail(run.bufferBytes()));
    }

    @Override
    public Fabric fabric() {
        return fabric;
    }

    @Override
    public void start(SimFlow flow) {
        Segments segments = new Segments(flow.sizeBytes, headerBytes);
        new TcpFlow(run, fabric, flow, segments, new RenoWindow(receiveWindowPackets), minRtoNanos).connect();
    }
}
