package org.merp.inspect;

import org.merp.core.flow.Rank;
import org.merp.core.scheduler.FlowStatus;

/** What a flow does, or what a plan has it do. */
enum FlowState {
    SENDING,
    WAITING,
    UNSCHEDULED,
    GIVEN_UP,
    SILENT;

    /** The plan is null for a flow that the scheduler does not hold. */
    static FlowState planned(FlowStatus plan) {
        if (plan != null && plan.isGivenUp()) {
            return GIVEN_UP;
        }
        if (plan == null || plan.path().isEmpty()) {
            return UNSCHEDULED;
        }
        return plan.rank() == Rank.FIRST ? SENDING : WAITING;
    }

    boolean isPlanned() {
        return this == SENDING || this == WAITING;
    }
}
