package org.merp.sim.engine;

import java.util.Arrays;

/**
 * The events of the next {@link #SPAN_NANOS}, in a list for each nanosecond. Adding and removing take constant time,
 * however many packets are in flight.
 */
final class EventWheel {
    /** Enough for a full packet to cross a datacentre link of 1 Gbit/s, and small enough for a processor's cache. */
    static final int SPAN_NANOS = 1 << 16;

    private static final int WORDS = SPAN_NANOS / Long.SIZE;
    private static final int GROUPS = WORDS / Long.SIZE;

    /** Each list is a ring, known by its last node. */
    private final int[] lastNodes = new int[SPAN_NANOS];

    // A bit for each slot that has events, and a bit for each word of those that is not zero.
    private final long[] words = new long[WORDS];
    private final long[] groups = new long[GROUPS];

    // By node. The free ones form a list too.
    private int[] nextNodes = new int[0];
    private Event[] events = new Event[0];
    private int freeNode;
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    /** The time must be within the span from now. */
    void add(long nanos, Event event) {
        if (size == events.length) {
            grow();
        }
        size++;
        int node = freeNode;
        freeNode = nextNodes[node];
        events[node] = event;
        int slot = slotOf(nanos);
        int word = slot >>> 6;
        if ((words[word] & (1L << slot)) == 0) {
            words[word] |= 1L << slot;
            groups[word >>> 6] |= 1L << word;
            nextNodes[node] = node;
        } else {
            int last = lastNodes[slot];
            nextNodes[node] = nextNodes[last];
            nextNodes[last] = node;
        }
        lastNodes[slot] = node;
    }

    /** The wheel must not be empty, and no event may be before now. */
    long firstNanos(long nowNanos) {
        int slot = slotOf(nowNanos);
        long ahead = words[slot >>> 6] >>> slot;
        if (ahead != 0) {
            return nowNanos + Long.numberOfTrailingZeros(ahead);
        }
        int word = firstWordFrom(((slot >>> 6) + 1) & (WORDS - 1));
        return nowNanos + slotOf((word << 6) + Long.numberOfTrailingZeros(words[word]) - nowNanos);
    }

    /** Removes the first of the events at a time. There must be one. */
    Event removeAt(long nanos) {
        int slot = slotOf(nanos);
        int last = lastNodes[slot];
        int node = nextNodes[last];
        if (node == last) {
            int word = slot >>> 6;
            words[word] &= ~(1L << slot);
            groups[word >>> 6] &= ~((words[word] == 0 ? 1L : 0L) << word);
        } else {
            nextNodes[last] = nextNodes[node];
        }
        Event event = events[node];
        events[node] = null;
        nextNodes[node] = freeNode;
        freeNode = node;
        size--;
        return event;
    }

    private int firstWordFrom(int word) {
        int group = word >>> 6;
        long bits = groups[group] & (-1L << word);
        while (bits == 0) {
            group = (group + 1) & (GROUPS - 1);
            bits = groups[group];
        }
        return (group << 6) + Long.numberOfTrailingZeros(bits);
    }

    private void grow() {
        int capacity = Math.max(256, 2 * size);
        events = Arrays.copyOf(events, capacity);
        nextNodes = Arrays.copyOf(nextNodes, capacity);
        for (int node = size; node < capacity; node++) {
            nextNodes[node] = node + 1;
        }
        freeNode = size;
    }

    private static int slotOf(long nanos) {
        return (int) nanos & (SPAN_NANOS - 1);
    }
}
