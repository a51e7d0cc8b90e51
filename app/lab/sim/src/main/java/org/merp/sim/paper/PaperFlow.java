package org.merp.sim.paper;

import java.util.ArrayList;
import java.util.List;
import org.merp.core.network.Network;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.ReceivedSegments;
import org.merp.sim.segment.Segments;

/** One flow: its two ends, and what switches would look up by its id, kept here so that a packet needs no hashing. */
final class PaperFlow {
    final PaperMerp scheme;
    final SimFlow flow;
    final Segments segments;
    final long thresholdBps;
    final PaperSender sender;
    final PaperReceiver receiver;

    /** Its row in each table that has one. */
    final List<PaperFlowRow> rows = new ArrayList<>();

    /** Whether its FIN has left. Switches remember that, so that a DET which the FIN overtook adds no row. */
    boolean closed;

    // The route that MEMR chose, and the network that it was chosen on.
    Port[] route;
    Network routedOn;

    PaperFlow(PaperMerp scheme, SimFlow flow, PaperSender sender) {
        this.scheme = scheme;
        this.flow = flow;
        this.sender = sender;
        segments = new Segments(flow.sizeBytes, scheme.headerBytes);
        thresholdBps = scheme.thresholdBps(flow);
        receiver = new PaperReceiver(new ReceivedSegments(scheme.run, flow, segments));
    }

    /** Null if the table has none. */
    PaperFlowRow rowIn(PaperFlowTable table) {
        for (int i = 0; i < rows.size(); i++) {
            if (rows.get(i).table == table) {
                return rows.get(i);
            }
        }
        return null;
    }
}
