package org.merp.transport.protocol;

/** Spaces packets out at a rate, and lets a caller that woke late catch up by a bounded burst. */
final class Pacer {
    private final long burstNanos;
    private long nextNanos;

    Pacer(long burstNanos, long nowNanos) {
        this.burstNanos = burstNanos;
        this.nextNanos = nowNanos - burstNanos;
    }

    long nextNanos() {
        return nextNanos;
    }

    void sent(int bytes, long rateBps, long nowNanos) {
        nextNanos = Math.max(nextNanos, nowNanos - burstNanos) + bytes * 8_000_000_000L / rateBps;
    }
}
