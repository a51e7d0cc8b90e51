package org.merp.inspect.observed;

import org.merp.core.network.Link;

/** A measurement that contradicts a link's stated rate. */
public final class RateFinding {
    public final Link link;
    public final long measuredBps;

    /** Whether it is the port's own count, and not one flow's progress. */
    public final boolean counted;

    final long atNanos;

    RateFinding(Link link, long measuredBps, boolean counted, long atNanos) {
        this.link = link;
        this.measuredBps = measuredBps;
        this.counted = counted;
        this.atNanos = atNanos;
    }

    public boolean isTooFast() {
        return measuredBps > link.rateBps();
    }
}
