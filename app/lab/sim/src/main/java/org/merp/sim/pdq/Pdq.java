package org.merp.sim.pdq;

import java.util.Comparator;
import java.util.List;
import org.merp.core.deadline.PdqCriticality;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.paced.LinkFlowState;
import org.merp.sim.paced.PacedProtocol;

/** PDQ (Hong, Caesar and Godfrey, SIGCOMM 2012): each link lets its most critical flows send, and pauses the rest. */
public final class Pdq implements PdqDiscipline {
    /** Earliest deadline, then least remaining size, then flow id. */
    public static final Comparator<LinkFlowState> CRITICALITY = Comparator.<LinkFlowState, LinkFlowState>comparing(
                    entry -> entry, PdqCriticality.ORDER)
            .thenComparingInt(entry -> entry.flow.index);

    /** Four fields of four bytes. */
    private static final int SCHEDULING_HEADER_BYTES = 16;

    /** The paper's M: the flows that a link has memory for. */
    private static final int MEMORY_FLOWS = 1000;

    Pdq() {}

    public static Protocol protocol(Run run) {
        return protocol(run, new Pdq());
    }

    /** PDQ's senders and switches, with any order of flows. */
    public static Protocol protocol(Run run, PdqDiscipline discipline) {
        return protocol(run, discipline, MEMORY_FLOWS);
    }

    static Protocol protocol(Run run, PdqDiscipline discipline, int memoryFlows) {
        return new PacedProtocol(
                run, SCHEDULING_HEADER_BYTES, true, (port, clock) -> new PdqLink(port, clock, discipline, memoryFlows));
    }

    @Override
    public int arrange(List<LinkFlowState> flows, long rateBps, long nowNanos) {
        flows.sort(CRITICALITY);
        return flows.size();
    }

    @Override
    public boolean needsEveryFlow() {
        return false;
    }
}
