package org.merp.core.scheduler;

/** What decides the order of a link's flows, and which flows with deadlines are given up. */
public enum Policy {
    /** Admits the most deadline flows, runs them no sooner than they need, and gives the slack to VDG's order. */
    MERP(new MerpPolicy()),
    /** Earliest deadline first, then shortest first, with Early Termination. */
    PDQ(new PdqPolicy()),
    /** PEQEnqueue by H value, then the flows without deadlines, shortest first. */
    PEQ(new PeqPolicy());

    @SuppressWarnings("ImmutableEnumChecker") // It has no state.
    final FlowPolicy decisions;

    Policy(FlowPolicy decisions) {
        this.decisions = decisions;
    }
}
