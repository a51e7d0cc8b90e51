package org.merp.core.deadline;

import java.util.Collections;
import java.util.List;

/** What a deadline policy makes of one link's flows. Each flow is in exactly one of the two lists. */
public final class DeadlineSchedule<T> {
    private final List<T> order;
    private final List<T> discarded;

    DeadlineSchedule(List<T> order, List<T> discarded) {
        this.order = Collections.unmodifiableList(order);
        this.discarded = Collections.unmodifiableList(discarded);
    }

    /**
     * The flows to send, one after another at the link's rate, so that each meets its deadline. Those without a
     * deadline are at the end, shortest first.
     */
    public List<T> order() {
        return order;
    }

    /** The flows whose deadlines do not fit. */
    public List<T> discarded() {
        return discarded;
    }
}
