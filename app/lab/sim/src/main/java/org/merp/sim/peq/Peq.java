package org.merp.sim.peq;

import java.util.List;
import org.merp.core.deadline.DeadlineSchedule;
import org.merp.core.deadline.PeqQueue;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.paced.LinkFlowState;
import org.merp.sim.pdq.Pdq;
import org.merp.sim.pdq.PdqDiscipline;

/**
 * PEQ (GopalaKrishna, NJIT, 2017). The thesis gives an order for one link and no protocol, so it runs on PDQ's. A
 * discarded flow is paused and not yet ended, since on a longer path the flows that displaced it may be held elsewhere.
 * Early Termination ends it.
 */
public final class Peq implements PdqDiscipline {
    private Peq() {}

    public static Protocol protocol(Run run) {
        return Pdq.protocol(run, new Peq());
    }

    /** Plans as if it were half a round trip later, since a deadline is met at the receiver. */
    @Override
    public int arrange(List<LinkFlowState> flows, long rateBps, long nowNanos) {
        // So that all links break ties alike.
        flows.sort(Pdq.CRITICALITY);
        double rttNanos =
                flows.stream().mapToLong(LinkFlowState::rttNanos).average().orElse(0);
        DeadlineSchedule<LinkFlowState> plan = PeqQueue.schedule(flows, rateBps, nowNanos + (long) (rttNanos / 2));
        flows.clear();
        flows.addAll(plan.order());
        flows.addAll(plan.discarded());
        return plan.order().size();
    }

    @Override
    public boolean needsEveryFlow() {
        return true;
    }
}
