package org.merp.core.scheduler;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;

/** Flows by their keys, and in the order in which they last reported. A report moves its flow and makes no object. */
final class HeardFlows {
    private final Map<FlowKey, TrackedFlow> byKey = new HashMap<>();
    private TrackedFlow quietest;
    private TrackedFlow latest;

    /** Null if there is none. */
    TrackedFlow get(FlowKey key) {
        return byKey.get(key);
    }

    int size() {
        return byKey.size();
    }

    boolean isEmpty() {
        return byKey.isEmpty();
    }

    /** A copy, with the one that has been silent longest first. */
    List<TrackedFlow> list() {
        List<TrackedFlow> all = new ArrayList<>(size());
        for (TrackedFlow flow = quietest; flow != null; flow = flow.heardAfter) {
            all.add(flow);
        }
        return all;
    }

    void add(TrackedFlow flow) {
        byKey.put(flow.key, flow);
        append(flow);
    }

    void update(TrackedFlow flow, FlowReport report, long nowNanos) {
        flow.update(report, nowNanos);
        unlink(flow);
        append(flow);
    }

    void remove(TrackedFlow flow) {
        byKey.remove(flow.key);
        unlink(flow);
    }

    /** @param end must {@link #remove} the flow */
    void expire(long idleNanos, long nowNanos, Consumer<TrackedFlow> end) {
        while (quietest != null && nowNanos - quietest.reportedNanos > idleNanos) {
            end.accept(quietest);
        }
    }

    private void append(TrackedFlow flow) {
        flow.heardBefore = latest;
        if (latest == null) {
            quietest = flow;
        } else {
            latest.heardAfter = flow;
        }
        latest = flow;
    }

    private void unlink(TrackedFlow flow) {
        if (flow.heardBefore == null) {
            quietest = flow.heardAfter;
        } else {
            flow.heardBefore.heardAfter = flow.heardAfter;
        }
        if (flow.heardAfter == null) {
            latest = flow.heardBefore;
        } else {
            flow.heardAfter.heardBefore = flow.heardBefore;
        }
        flow.heardBefore = null;
        flow.heardAfter = null;
    }
}
