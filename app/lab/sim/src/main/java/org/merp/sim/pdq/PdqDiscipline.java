package org.merp.sim.pdq;

import java.util.List;
import org.merp.sim.paced.LinkFlowState;

/** How a link orders its flows. It is all that PDQ and PEQ differ in. */
public interface PdqDiscipline {
    /**
     * Puts a link's flows in sending order, and returns how many of them may send. The others are discarded, and go to
     * the end.
     */
    int arrange(List<LinkFlowState> flows, long rateBps, long nowNanos);

    /** Whether a flow's place depends on all the others, so that a link cannot forget those far from the head. */
    boolean needsEveryFlow();
}
