package org.merp.control.loop;

import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs how long the switches that a shard has taken over went without a new rule. Any thread may call. */
final class Takeover {
    private static final Logger LOG = LoggerFactory.getLogger(Takeover.class);

    private final Set<String> switches;
    private final LongSupplier clock;
    private final long startNanos;
    private final AtomicBoolean logged = new AtomicBoolean();

    Takeover(Set<String> switches, LongSupplier clock) {
        this.switches = Set.copyOf(switches);
        this.clock = clock;
        startNanos = clock.getAsLong();
    }

    /** A new flow's rule is in force, and this is its first switch. */
    void ruled(String switchName) {
        if (switches.contains(switchName) && !logged.getAndSet(true)) {
            LOG.info(
                    "took over {} switches, whose first rule was in force after {} ms",
                    switches.size(),
                    TimeUnit.NANOSECONDS.toMillis(clock.getAsLong() - startNanos));
        }
    }
}
