package org.merp.experiment.result;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.Setting;
import org.merp.experiment.workload.Flow;
import org.merp.experiment.workload.StartOrder;

/** What becomes of a trace's flows during one simulation. Flows are known by their place in the trace. */
public final class FlowLedger {
    private static final long NEVER = Long.MAX_VALUE;

    private final Scenario scenario;
    private final List<Flow> flows;
    private final StartOrder order;
    private final long[] fctNanos;
    private final long[] deliveredBytes;
    private final AtomicInteger ended = new AtomicInteger();
    private final boolean loaded;
    private final long fromNanos;
    private final long untilNanos;
    private long windowBytes;

    public FlowLedger(Scenario scenario, List<Flow> flows) {
        this.scenario = scenario;
        this.flows = flows;
        order = StartOrder.of(flows);
        fctNanos = new long[flows.size()];
        deliveredBytes = new long[flows.size()];
        Arrays.fill(fctNanos, RunResult.UNFINISHED);
        fromNanos = flows.get(scenario.warmUpFlows(flows.size())).startNanos();
        long lastNanos = flows.get(flows.size() - 1).startNanos();
        loaded = scenario.settings().containsKey(Setting.LOAD.key()) && lastNanos > fromNanos;
        untilNanos = Math.min(loaded ? lastNanos : NEVER, scenario.untilNanos().orElse(NEVER));
    }

    public StartOrder order() {
        return order;
    }

    /** Where {@linkplain NetworkUse the window} begins. */
    public long windowFromNanos() {
        return fromNanos;
    }

    /** Where it ends; {@link Long#MAX_VALUE} if that is when the last flow does. */
    public long windowUntilNanos() {
        return untilNanos;
    }

    /** The receiver has got so much more of a flow's payload. */
    public void deliver(int flow, long bytes, long nowNanos) {
        long fresh = Math.min(bytes, flows.get(flow).sizeBytes() - deliveredBytes[flow]);
        deliveredBytes[flow] += fresh;
        windowBytes += nowNanos > fromNanos && nowNanos <= untilNanos ? fresh : 0;
    }

    /** The receiver has the last byte. That counts even if the sender has given the flow up meanwhile. */
    public void complete(int flow, long nanos) {
        if (fctNanos[flow] == RunResult.UNFINISHED) {
            end(flow, nanos);
        } else if (fctNanos[flow] != RunResult.GIVEN_UP) {
            throw new IllegalStateException("flow " + flows.get(flow).id() + " completed twice");
        }
        deliver(flow, Long.MAX_VALUE, nanos);
        fctNanos[flow] = nanos - order.startNanos(flow);
    }

    /** It does nothing to a flow that has completed. */
    public void giveUp(int flow, long nowNanos) {
        if (fctNanos[flow] == RunResult.UNFINISHED) {
            fctNanos[flow] = RunResult.GIVEN_UP;
            end(flow, nowNanos);
        }
    }

    /** How many flows have completed or been given up. Any thread may ask. */
    public int ended() {
        return ended.get();
    }

    public RunResult result(String scheme, long seed, Map<String, Long> counters, LinkTimeline timeline) {
        Map<String, Long> all = new HashMap<>(counters);
        if (untilNanos != NEVER && untilNanos > fromNanos) {
            all.put(NetworkUse.LENGTH, untilNanos - fromNanos);
            all.put(NetworkUse.DELIVERED, windowBytes);
        }
        if (loaded) {
            all.put(
                    NetworkUse.OFFERED,
                    flows.stream()
                            .filter(flow -> flow.startNanos() >= fromNanos && flow.startNanos() < untilNanos)
                            .mapToLong(Flow::sizeBytes)
                            .sum());
        }
        scenario.untilNanos().ifPresent(nanos -> all.put(NetworkUse.STOPPED, nanos));
        List<Flow> started = IntStream.range(0, flows.size())
                .mapToObj(flow -> flows.get(flow).startingAt(order.startNanos(flow)))
                .toList();
        return RunResult.of(scenario, scheme, seed, started, fctNanos, deliveredBytes, all, Optional.of(timeline));
    }

    private void end(int flow, long nanos) {
        ended.incrementAndGet();
        order.ended(flow, nanos);
    }
}
