package org.merp.core.scheduler;

/**
 * The size below which a controller does not want to hear of flows. It rises while the controller is behind and sinks
 * back when it has caught up, so overload sheds the shortest flows, which gain least from a rule.
 */
public final class ReportThreshold {
    private static final long BEHIND_NANOS = 20_000_000;
    private static final long STEP_NANOS = 20_000_000;
    private static final double RISE = 1.5;
    private static final double SINK = 0.95;
    private static final double LEAST_RAISED_BYTES = 10_000;
    private static final double MOST_BYTES = 1e12;

    private double bytes;
    private long steppedNanos;

    public ReportThreshold(long nowNanos) {
        this.steppedNanos = nowNanos;
    }

    /** Call it often, also while no report arrives. {@code backlogNanos} is how long a report waits to be handled. */
    public void observe(long backlogNanos, long nowNanos) {
        long steps = (nowNanos - steppedNanos) / STEP_NANOS;
        if (steps == 0) {
            return;
        }
        steppedNanos = nowNanos;
        if (backlogNanos > BEHIND_NANOS) {
            bytes = Math.min(MOST_BYTES, Math.max(LEAST_RAISED_BYTES, bytes * RISE));
        } else if (backlogNanos < BEHIND_NANOS / 2) {
            bytes = bytes * Math.pow(SINK, (double) steps);
        }
    }

    public long bytes() {
        return (long) bytes;
    }
}
