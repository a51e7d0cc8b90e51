package org.merp.core.rate;

/** A flow's place in one link's schedule. */
public final class ScheduleSlot<T> {
    private final T flow;
    private final long virtualDeadlineNanos;
    private final double expansionRatio;
    private final double expectedRateBps;

    ScheduleSlot(T flow, long virtualDeadlineNanos, double expansionRatio, double expectedRateBps) {
        this.flow = flow;
        this.virtualDeadlineNanos = virtualDeadlineNanos;
        this.expansionRatio = expansionRatio;
        this.expectedRateBps = expectedRateBps;
    }

    public T flow() {
        return flow;
    }

    /** The same place for another description of the flow. */
    public <U> ScheduleSlot<U> with(U other) {
        return new ScheduleSlot<>(other, virtualDeadlineNanos, expansionRatio, expectedRateBps);
    }

    /** The paper's {@code vdl}: when the flow ends if the link follows the schedule. */
    public long virtualDeadlineNanos() {
        return virtualDeadlineNanos;
    }

    /** The flow's ratio on this link if it ends at its virtual deadline. */
    public double expansionRatio() {
        return expansionRatio;
    }

    /** The paper's {@code esr}: the flow's size over the time from its arrival to its virtual deadline. */
    public double expectedRateBps() {
        return expectedRateBps;
    }
}
