package org.merp.core.deadline;

import java.util.Comparator;

/** PDQ's flow comparator. */
public final class PdqCriticality {
    /**
     * The most critical first: earliest deadline, then least remaining size. So flows without deadlines come last,
     * shortest first. The paper breaks a last tie by flow id, which is left to the caller.
     */
    public static final Comparator<DeadlineDemand> ORDER = (a, b) -> a.deadlineNanos() != b.deadlineNanos()
            ? Long.compare(a.deadlineNanos(), b.deadlineNanos())
            : Double.compare(a.remainingBytes(), b.remainingBytes());

    private PdqCriticality() {}
}
