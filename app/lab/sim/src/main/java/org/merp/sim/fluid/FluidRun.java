package org.merp.sim.fluid;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.merp.core.flow.ExpansionRatio;
import org.merp.experiment.result.FlowLedger;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.result.TimelineChoice;
import org.merp.experiment.result.TimelineRecorder;
import org.merp.experiment.scenario.LinkFailure;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.SimFlow;

/**
 * One trace under a fluid reference: no packets, queues or feedback, and rates that change at once whenever a flow
 * starts or ends. A flow's completion time is its time as a fluid plus the latency of its empty path, so a lone flow's
 * ratio is exactly 1 and none is lower.
 */
public final class FluidRun {
    private static final long NEVER = Long.MAX_VALUE;

    /** Rounding error that must not cost a whole nanosecond. */
    private static final double SLACK_NANOS = 1e-3;

    private final Scenario scenario;
    private final List<Flow> flows;
    private final FluidNetwork network;
    private final Queue<LinkFailure> failures;
    private final TimelineChoice watch;
    private final TimelineRecorder recorder;
    private final FlowLedger ledger;
    private long nowNanos;

    public FluidRun(Scenario scenario, List<Flow> flows) {
        this.scenario = scenario;
        this.flows = flows;
        network = new FluidNetwork(scenario.network());
        failures = new ArrayDeque<>(scenario.failures());
        watch = TimelineChoice.busiest(scenario, flows);
        recorder = watch.recorder();
        ledger = new FlowLedger(scenario, flows);
    }

    /** How many flows have completed. Any thread may ask. */
    public int completed() {
        return ledger.ended();
    }

    /** Runs to the end, once. */
    public RunResult execute(String scheme, long seed, SharingPolicy policy) {
        for (long nextNanos = nextEventNanos(); nextNanos != NEVER; nextNanos = nextEventNanos()) {
            advanceTo(nextNanos);
            while (!failures.isEmpty() && failures.peek().atNanos() == nowNanos) {
                LinkFailure failure = failures.remove();
                network.fail(failure.a(), failure.b());
            }
            while (ledger.order().nextNanos() <= nowNanos) {
                start(ledger.order().take());
            }
            network.allocate(policy, nowNanos);
        }
        return ledger.result(scheme, seed, Map.of(), recorder.timeline());
    }

    private long nextEventNanos() {
        double soonestNanos = Double.POSITIVE_INFINITY;
        for (FluidFlow flow : network.flows()) {
            soonestNanos = Math.min(soonestNanos, flow.nanosLeft());
        }
        long endNanos = network.flows().isEmpty() ? NEVER : nowNanos + (long) Math.ceil(soonestNanos - SLACK_NANOS);
        long startNanos = ledger.order().nextNanos();
        long failureNanos = failures.isEmpty() ? NEVER : failures.peek().atNanos();
        long nextNanos = Math.min(endNanos, Math.min(startNanos, failureNanos));
        long untilNanos = scenario.untilNanos().orElse(NEVER);
        return nextNanos == NEVER || nowNanos == untilNanos ? NEVER : Math.min(nextNanos, untilNanos);
    }

    private void advanceTo(long nanos) {
        long stepNanos = nanos - nowNanos;
        for (FluidFlow flow : network.flowsOn(watch.link())) {
            if (flow.rateBps > 0) {
                recorder.add(flow.flow.index, nowNanos, nanos, flow.rateBps / 8e9 * stepNanos);
            }
        }
        for (int i = network.flows().size() - 1; i >= 0; i--) {
            FluidFlow flow = network.flows().get(i);
            if (flow.nanosLeft() - SLACK_NANOS <= stepNanos) {
                finish(flow, nanos);
            } else if (flow.rateBps > 0) {
                long beforeBytes = flow.sentPayloadBytes();
                flow.remainingBytes -= flow.rateBps / 8e9 * stepNanos;
                ledger.deliver(flow.flow.index, flow.sentPayloadBytes() - beforeBytes, nanos);
            }
        }
        nowNanos = nanos;
    }

    private void start(int index) {
        Flow flow = flows.get(index);
        long wireBytes = ExpansionRatio.wireBytes(flow.sizeBytes(), Flow.PACKET_BYTES, scenario.nominalHeaderBytes());
        network.add(new FluidFlow(
                new SimFlow(index, flow.src(), flow.dst(), flow.sizeBytes(), nowNanos, 0), Math.max(1, wireBytes)));
    }

    private void finish(FluidFlow flow, long nanos) {
        double fluidNanos = (nowNanos - flow.arrivalNanos()) + flow.nanosLeft();
        long pathBps = scenario.pathRateBps(flow.flow.source, flow.flow.destination);
        double waitedNanos = Math.max(0, fluidNanos - flow.sizeBytes() * 8e9 / pathBps - SLACK_NANOS);
        long fctNanos = (long) Math.ceil(scenario.aloneNanos(flows.get(flow.flow.index)) + waitedNanos);
        ledger.deliver(flow.flow.index, Long.MAX_VALUE, nanos);
        ledger.complete(flow.flow.index, flow.arrivalNanos() + fctNanos);
        network.remove(flow);
    }
}
