package org.merp.sim.tcp;

import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.Segments;
import org.merp.transport.congestion.MarkThreshold;
import org.merp.transport.congestion.WindowLaw;

/**
 * TCP over FIFO queues that mark, tuned for a datacentre: a low RTO floor and no delayed acknowledgements. A scheme
 * supplies the window law, which may ignore the marks.
 */
public abstract class Tcp implements Protocol {
    /** The RTO floor in round trips of the empty fabric: 2.6 ms at the defaults, or about two full buffers. */
    private static final int MIN_RTO_ROUND_TRIPS = 20;

    protected final Run run;
    protected final long fabricRttNanos;
    protected final int receiveWindowPackets;

    private final Fabric fabric;
    private final int headerBytes;

    protected Tcp(Run run) {
        this.run = run;
        headerBytes = run.scenario().headerBytes().orElse(Segments.TCP_HEADER_BYTES);
        fabricRttNanos = run.fabricRttNanos(headerBytes);
        // Enough to fill any path, but not for a lone flow to overflow its own host's queue.
        double roundTripPackets = run.scenario().fastestHostRateBps() / 8e9 * fabricRttNanos / Flow.PACKET_BYTES;
        receiveWindowPackets = (int) Math.max(run.scenario().bufferPackets(), Math.ceil(2 * roundTripPackets));
        fabric = new Fabric(
                run.scenario().network(),
                run.clock(),
                link -> new MarkingQueue(run.bufferBytes(), (long) markPackets(link.rateBps()) * Flow.PACKET_BYTES));
    }

    /** The window of a new flow of so many packets. */
    protected abstract WindowLaw window(SimFlow flow, int packets);

    /** Whether a flow that is still unfinished at its deadline is given up, which leaves its links to the others. */
    protected abstract boolean stopsAtDeadline();

    /** K. A small buffer lowers it, so that marks come before drops. */
    protected final int markPackets(long rateBps) {
        return Math.min(
                MarkThreshold.packets(rateBps, fabricRttNanos),
                2 * run.scenario().bufferPackets() / 3);
    }

    @Override
    public final Fabric fabric() {
        return fabric;
    }

    @Override
    public final void start(SimFlow flow) {
        Segments segments = new Segments(flow.sizeBytes, headerBytes);
        WindowLaw window = window(flow, segments.count());
        TcpFlow ends = new TcpFlow(
                run, fabric, flow, segments, window, receiveWindowPackets, MIN_RTO_ROUND_TRIPS * fabricRttNanos);
        if (flow.deadlineNanos > 0 && stopsAtDeadline()) {
            run.clock().after(flow.deadlineNanos, ends::giveUp);
        }
        ends.connect();
    }
}
