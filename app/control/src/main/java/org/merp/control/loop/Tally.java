package org.merp.control.loop;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** The counters' values. Safe to share between threads. */
public final class Tally {
    private final Map<Counter, AtomicLong> values = new EnumMap<>(Counter.class);

    public Tally() {
        for (Counter counter : Counter.values()) {
            values.put(counter, new AtomicLong());
        }
    }

    /** Returns the new value. */
    long count(Counter counter) {
        return values.get(counter).incrementAndGet();
    }

    public long get(Counter counter) {
        return values.get(counter).get();
    }
}
