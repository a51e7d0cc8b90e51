package org.merp.sim.paper;

import org.merp.core.rate.RateAdjustment;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.Scenario;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.PriorityQueues;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.Segments;

/**
 * MERP as its paper prints it, on switches that do not exist: each port keeps a flow table and runs Algorithms 1 to 6
 * in no time. A host's own port does too, or two of its flows could each be granted the whole of its link.
 */
public final class PaperMerp implements Protocol {
    private static final int MIN_RTO_ROUND_TRIPS = 10;
    private static final int EXPIRY_ROUND_TRIPS = 20;
    private static final int EXPIRY_PROBES = 4;

    final Run run;
    final int headerBytes;
    final long minRtoNanos;
    private final Fabric fabric;
    private final PaperFlowTable[] tables;

    /** Null if the fabric's own routes are used. */
    private final HopByHopMemr memr;

    public PaperMerp(Run run) {
        this.run = run;
        Scenario scenario = run.scenario();
        RateAdjustment rates = scenario.rates();
        headerBytes = scenario.headerBytes().orElse(Segments.TCP_HEADER_BYTES);
        long rttNanos = run.fabricRttNanos(headerBytes);
        minRtoNanos = MIN_RTO_ROUND_TRIPS * rttNanos;
        long slowestBps = scenario.slowestRateBps();
        long slowestProbeNanos = (long) (probeBytes() * 8e9 / Math.max(1, (1 - rates.alpha()) * slowestBps));
        long expiryNanos = Math.max(EXPIRY_ROUND_TRIPS * rttNanos, EXPIRY_PROBES * slowestProbeNanos);
        fabric = new Fabric(
                scenario.network(),
                run.clock(),
                link -> new PriorityQueues(
                        PaperPacket.LEVELS, packet -> ((PaperPacket) packet).level(), run.bufferBytes()));
        tables = new PaperFlowTable[fabric.ports().size()];
        for (Port port : fabric.ports()) {
            PaperFlowTable table = new PaperFlowTable(port.link().rateBps(), run.clock(), rates, rttNanos, expiryNanos);
            tables[port.index()] = table;
            port.watch(packet -> table.leave((PaperPacket) packet));
        }
        memr = scenario.routing().orElse(Routing.MEMR) == Routing.MEMR ? new HopByHopMemr(fabric, tables) : null;
    }

    @Override
    public Fabric fabric() {
        return fabric;
    }

    @Override
    public void start(SimFlow flow) {
        new PaperSender(this, flow, tables[fabric.uplink(flow.source).index()]).connect();
    }

    /** Θ, of the slowest link on the flow's path: a first-flow there must count as running. */
    long thresholdBps(SimFlow flow) {
        Scenario scenario = run.scenario();
        return scenario.rates().thresholdBps(scenario.leastPathRateBps(flow.source, flow.destination));
    }

    /** A DET is a bare header. It is never smaller than the paper's, since its size sets how often one is sent. */
    int probeBytes() {
        return Math.max(headerBytes, Segments.TCP_HEADER_BYTES);
    }

    /** A switch has received a packet from a sender. */
    void forward(PaperPacket packet) {
        if (memr != null) {
            memr.route(packet);
        }
        tables[packet.route()[packet.hop()].index()].arrive(packet);
    }
}
