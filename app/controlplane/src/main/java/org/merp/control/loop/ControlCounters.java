package org.merp.control.loop;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** The counters' values. Safe to share between threads. */
public final class ControlCounters {
    private final Map<ControlCounter, AtomicLong> values = new EnumMap<>(ControlCounter.class);

    public ControlCounters() {
        for (ControlCounter counter : ControlCounter.values()) {
            values.put(counter, new AtomicLong());
        }
    }

    /** Returns the new value. */
    long count(ControlCounter counter) {
        return values.get(counter).incrementAndGet();
    }

    public long get(ControlCounter counter) {
        return values.get(counter).get();
    }
}
