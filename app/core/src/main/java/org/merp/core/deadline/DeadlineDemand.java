package org.merp.core.deadline;

import org.merp.core.rate.FlowDemand;

/** A row of a link's flow table, as the deadline policies read it. */
public interface DeadlineDemand extends FlowDemand {
    /** The deadline of a flow that has none. */
    long NO_DEADLINE = Long.MAX_VALUE;

    /** When the last byte must have been sent, on the clock of {@link #arrivalNanos}; or {@link #NO_DEADLINE}. */
    long deadlineNanos();

    default boolean hasDeadline() {
        return deadlineNanos() != NO_DEADLINE;
    }

    /** How much else a link can send from now on and still finish this flow in time; negative if it is too late. */
    default double cushionBytes(long rateBps, long nowNanos) {
        return hasDeadline()
                ? (double) (deadlineNanos() - nowNanos) * rateBps / 8e9 - remainingBytes()
                : Double.POSITIVE_INFINITY;
    }
}
