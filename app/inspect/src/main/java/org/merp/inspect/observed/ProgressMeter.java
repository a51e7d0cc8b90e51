package org.merp.inspect.observed;

import java.util.ArrayDeque;
import java.util.Deque;
import org.merp.core.flow.FlowReport;

/**
 * The rate at which a flow's data is acknowledged, from its reports. It goes by the ages that they state, so a report
 * that was held up on its way bends nothing.
 */
final class ProgressMeter {
    /** One gap between a running flow's reports. More would hide a change of turn for longer. */
    private static final long WINDOW_NANOS = 200_000_000;

    /** Bounds the reports that are kept, however many come. */
    private static final long STEP_NANOS = 50_000_000;

    private final Deque<FlowReport> later = new ArrayDeque<>(4);
    private FlowReport base;

    ProgressMeter(FlowReport first) {
        base = first;
    }

    /** Takes a report of a greater age than all before it, and returns the rate in wire bits a second. */
    long rateBps(FlowReport latest) {
        while (!later.isEmpty() && latest.ageNanos() - later.getFirst().ageNanos() >= WINDOW_NANOS) {
            base = later.removeFirst();
        }
        if (latest.ageNanos() - (later.isEmpty() ? base : later.getLast()).ageNanos() >= STEP_NANOS) {
            later.add(latest);
        }
        long bytes = Math.max(0, base.remainingBytes() - latest.remainingBytes());
        return Math.round(bytes * 8e9 / (latest.ageNanos() - base.ageNanos()));
    }
}
