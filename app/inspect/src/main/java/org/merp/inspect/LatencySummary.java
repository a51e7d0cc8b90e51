package org.merp.inspect;

import java.util.Arrays;
import org.merp.inspect.answer.StatsAnswer;

/** The control loop's latency: a count and sum of all samples, and quantiles of the latest. Safe to share. */
public final class LatencySummary {
    private static final int WINDOW = 1024;

    private final long[] latestNanos = new long[WINDOW];
    private long count;
    private long sumNanos;

    public synchronized void record(long nanos) {
        latestNanos[(int) (count++ % WINDOW)] = nanos;
        sumNanos += nanos;
    }

    StatsAnswer.LoopLatency describe() {
        StatsAnswer.LoopLatency latency = new StatsAnswer.LoopLatency();
        long[] sorted;
        synchronized (this) {
            sorted = Arrays.copyOf(latestNanos, (int) Math.min(count, WINDOW));
            latency.count = count;
            latency.sumNanos = sumNanos;
        }
        Arrays.sort(sorted);
        latency.medianNanos = percentile(sorted, 50);
        latency.p99Nanos = percentile(sorted, 99);
        return latency;
    }

    /** By nearest rank; null with no samples. */
    private static Long percentile(long[] sorted, int percent) {
        return sorted.length == 0 ? null : sorted[(sorted.length * percent + 99) / 100 - 1];
    }
}
