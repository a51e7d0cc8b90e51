package org.merp.transport.protocol;

/**
 * How long a flow has sent in vain. Time that it spends postponed, behind a shut window or behind its host's other
 * flows does not count.
 */
final class NoProgressTimer {
    private static final long NEVER = Long.MAX_VALUE;

    private long stuckNanos = NEVER;
    private long emptiedNanos;

    /** The flow sends a packet, with none in flight. */
    void resume(long nowNanos) {
        stuckNanos = stuckNanos == NEVER ? nowNanos : stuckNanos + nowNanos - emptiedNanos;
    }

    /** All that was in flight has been given up. */
    void empty(long nowNanos) {
        emptiedNanos = nowNanos;
    }

    /** Data has arrived, or the flow has been told to wait. */
    void excuse(boolean inFlight, long nowNanos) {
        stuckNanos = inFlight ? nowNanos : NEVER;
    }

    /** Since when, for a flow that has data in flight. */
    long stuckNanos() {
        return stuckNanos;
    }
}
