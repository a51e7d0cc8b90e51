package org.merp.sim.engine;

import java.util.Arrays;

/** Events at any times, earliest first, and of equal times the one that was added first. */
final class EventHeap {
    // A binary heap in parallel arrays, so that comparisons touch no object.
    private long[] times = new long[256];
    private long[] orders = new long[256];
    private Event[] events = new Event[256];
    private int size;
    private long added;

    boolean isEmpty() {
        return size == 0;
    }

    /** The heap must not be empty. */
    long firstNanos() {
        return times[0];
    }

    void add(long nanos, Event event) {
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
        orders[hole] = added++;
        events[hole] = event;
    }

    Event removeFirst() {
        Event first = events[0];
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
        return first;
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
