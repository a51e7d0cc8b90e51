package org.merp.inspect;

import org.merp.core.flow.Rank;
import org.merp.core.scheduler.FlowStatus;

/** What the latest plan has a flow do. */
enum FlowState {
    SENDING,
    WAITING,
    UNSCHEDULED,
    GIVEN_UP;

    static FlowState of(FlowStatus flow) {
        if (flow.isGivenUp()) {
            return GIVEN_UP;
        }
        if (flow.path().isEmpty()) {
            return UNSCHEDULED;
        }
        return flow.rank() == Rank.FIRST ? SENDING : WAITING;
    }

    boolean isPlanned() {
        return this == SENDING || this == WAITING;
    }
}
