package org.merp.onos.rule;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Notices that a switch sends as many copies as its meter allows. It then drops the reports of long and short flows
 * alike, however well ONOS keeps up.
 */
final class CopyRateMeter {
    private static final long PERIOD_NANOS = 100_000_000;
    private static final double FULL_SHARE = 0.9;

    private final long limitPerSecond;
    private final AtomicInteger copies = new AtomicInteger();
    private long sinceNanos;
    private boolean full;

    CopyRateMeter(long limitPerSecond, long nowNanos) {
        this.limitPerSecond = limitPerSecond;
        sinceNanos = nowNanos;
    }

    /** Any thread may call. */
    void count() {
        copies.incrementAndGet();
    }

    /** As of the latest whole period. Call it often, from one thread. */
    boolean isFull(long nowNanos) {
        long elapsedNanos = nowNanos - sinceNanos;
        if (elapsedNanos >= PERIOD_NANOS) {
            full = copies.getAndSet(0) * 1e9 / elapsedNanos >= FULL_SHARE * limitPerSecond;
            sinceNanos = nowNanos;
        }
        return full;
    }
}
