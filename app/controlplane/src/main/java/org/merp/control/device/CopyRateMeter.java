package org.merp.control.device;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Notices that a switch sends as many copies as its meter allows. It then drops the reports of long and short flows
 * alike, however well the controller keeps up.
 */
public final class CopyRateMeter {
    /** How far behind such a switch counts as, so that it is told to drop the reports of the shortest flows. */
    public static final long LAG_NANOS = 200_000_000;

    private static final long PERIOD_NANOS = 100_000_000;
    private static final double FULL_SHARE = 0.9;

    private final long limitPerSecond;
    private final AtomicInteger copies = new AtomicInteger();
    private long sinceNanos;
    private boolean full;

    public CopyRateMeter(long limitPerSecond, long nowNanos) {
        this.limitPerSecond = limitPerSecond;
        sinceNanos = nowNanos;
    }

    /** Any thread may call. */
    public void count() {
        copies.incrementAndGet();
    }

    /** As of the latest whole period. Call it often, from one thread. */
    public boolean isFull(long nowNanos) {
        long elapsedNanos = nowNanos - sinceNanos;
        if (elapsedNanos >= PERIOD_NANOS) {
            full = copies.getAndSet(0) * 1e9 / elapsedNanos >= FULL_SHARE * limitPerSecond;
            sinceNanos = nowNanos;
        }
        return full;
    }
}
