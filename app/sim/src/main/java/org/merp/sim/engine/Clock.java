package org.merp.sim.engine;

import java.util.Arrays;

/** Simulated time and the events to come. Events at the same nanosecond fire in the order they were scheduled. */
public final class Clock {
    // A binary heap in parallel arrays, so that comparisons touch no object.
    private long[] times = new long[256];
    private long[] orders = new long[256];
    private Event[] events = new Event[256];
    private int size;
    private long scheduled;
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
        if (size == times.length) {
            times = Arrays.copyOf(times, 2 * size);
            orders = Arrays.copyOf(orders, 2 * size);
            events = Arrays.copyOf(events, 2 * size);
        }
        int hole = size++;
        while (hole > 0 && times[(hole - 1) / 2] > nanos) {
            move((hole - 1) / 2, hole);
            hole = (hole - 1) / 2;
        }
        times[hole] = nanos;
        orders[hole] = scheduled++;
        events[hole] = event;
    }

    /** Fires events until none is left at or before a time. */
    public void runUntil(long endNanos) {
        while (size > 0 && times[0] <= endNanos) {
            Event event = events[0];
            nowNanos = times[0];
            removeFirst();
            event.fire();
        }
    }

    private void removeFirst() {
        int last = --size;
        int hole = 0;
        for (int child = 1; child < last; child = 2 * hole + 1) {
            if (child + 1 < last && precedes(child + 1, child)) {
                child++;
            }
            if (!precedes(child, last)) {
                break;
            }
            move(child, hole);
            hole = child;
        }
        move(last, hole);
        events[last] = null;
    }

    private boolean precedes(int a, int b) {
        return times[a] < times[b] || (times[a] == times[b] && orders[a] < orders[b]);
    }

    private void move(int from, int to) {
        times[to] = times[from];
        orders[to] = orders[from];
        events[to] = events[from];
    }
}
