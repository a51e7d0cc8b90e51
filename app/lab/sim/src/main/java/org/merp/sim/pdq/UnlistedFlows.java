package org.merp.sim.pdq;

import java.util.PriorityQueue;

/** Counts the flows outside a link's list without knowing them: each counts until it is next due to be heard. */
final class UnlistedFlows {
    private final PriorityQueue<Long> dueNanos = new PriorityQueue<>();

    void add(long backAtNanos) {
        dueNanos.add(backAtNanos);
    }

    int size(long nowNanos) {
        while (!dueNanos.isEmpty() && dueNanos.peek() <= nowNanos) {
            dueNanos.remove();
        }
        return dueNanos.size();
    }
}
