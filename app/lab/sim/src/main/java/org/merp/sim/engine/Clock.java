package org.merp.sim.engine;

/** Simulated time and the events to come. Events at the same nanosecond fire in the order they were scheduled. */
public final class Clock {
    private final EventWheel near = new EventWheel();
    private final EventHeap far = new EventHeap();
    private long nowNanos;

    public long nowNanos() {
        return nowNanos;
    }

    public void after(long delayNanos, Event event) {
        at(nowNanos + delayNanos, event);
    }

    public void at(long nanos, Event event) {
        if (nanos < nowNanos) {
            throw new IllegalArgumentException("an event cannot be scheduled in the past");
        }
        if (nanos - nowNanos < EventWheel.SPAN_NANOS) {
            near.add(nanos, event);
        } else {
            far.add(nanos, event);
        }
    }

    /** Fires events until none is left at or before a time. */
    public void runUntil(long endNanos) {
        while (!near.isEmpty() || !far.isEmpty()) {
            long nearNanos = near.isEmpty() ? Long.MAX_VALUE : near.firstNanos(nowNanos);
            // Of two events at one time, the one that was far off when it was scheduled was scheduled first.
            boolean fromFar = !far.isEmpty() && far.firstNanos() <= nearNanos;
            long nextNanos = fromFar ? far.firstNanos() : nearNanos;
            if (nextNanos > endNanos) {
                return;
            }
            nowNanos = nextNanos;
            (fromFar ? far.removeFirst() : near.removeAt(nextNanos)).fire();
        }
    }
}
