package org.merp.sim.paced;

import java.util.function.BiFunction;
import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.PriorityQueues;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.Segments;

/**
 * A scheme in which links tell senders their rates, over drop-tail queues: PDQ, PEQ, RCP or D3. A host's own port runs
 * the links' logic too, or two of its flows could each be given the whole of it.
 */
public final class PacedProtocol implements Protocol {
    final Run run;
    final int headerBytes;
    final boolean givesUp;
    final long fabricRttNanos;
    private final Fabric fabric;
    private final PacedLink[] links;

    /**
     * Builds the fabric.
     *
     * @param extraHeaderBytes what the scheme adds to TCP's header
     * @param givesUp whether senders stop flows that cannot meet their deadlines
     */
    public PacedProtocol(Run run, int extraHeaderBytes, boolean givesUp, BiFunction<Port, Clock, PacedLink> logic) {
        this.run = run;
        this.givesUp = givesUp;
        headerBytes = run.scenario().headerBytes().orElse(Segments.TCP_HEADER_BYTES + extraHeaderBytes);
        fabricRttNanos = run.fabricRttNanos(headerBytes);
        fabric = new Fabric(run.scenario().network(), run.clock(), link -> PriorityQueues.dropTail(run.bufferBytes()));
        links = fabric.ports().stream()
                .map(port -> logic.apply(port, run.clock()))
                .toArray(PacedLink[]::new);
    }

    @Override
    public Fabric fabric() {
        return fabric;
    }

    @Override
    public void start(SimFlow flow) {
        new PacedFlow(this, flow, fabric.uplink(flow.source)).connect();
    }

    PacedLink link(Port port) {
        return links[port.index()];
    }
}
