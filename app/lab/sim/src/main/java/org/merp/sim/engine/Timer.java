package org.merp.sim.engine;

/**
 * An event whose time can be changed. Putting it off costs nothing, so it suits a time-out that every packet resets.
 */
public final class Timer {
    private static final long NEVER = Long.MAX_VALUE;

    private final Clock clock;
    private final Event action;
    private final Event wakeUp = this::wake;
    private long dueNanos = NEVER;
    private long wakeNanos = NEVER;

    public Timer(Clock clock, Event action) {
        this.clock = clock;
        this.action = action;
    }

    /** Replaces the due time. A past time means now, and {@link Long#MAX_VALUE} means never. */
    public void setAt(long nanos) {
        dueNanos = Math.max(nanos, clock.nowNanos());
        if (dueNanos < wakeNanos) {
            wakeNanos = dueNanos;
            clock.at(wakeNanos, wakeUp);
        }
    }

    public void cancel() {
        dueNanos = NEVER;
    }

    private void wake() {
        if (clock.nowNanos() != wakeNanos) {
            return;
        }
        wakeNanos = NEVER;
        if (dueNanos > clock.nowNanos()) {
            setAt(dueNanos);
        } else {
            dueNanos = NEVER;
            action.fire();
        }
    }
}
