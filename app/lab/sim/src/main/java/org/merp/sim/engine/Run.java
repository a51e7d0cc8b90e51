package org.merp.sim.engine;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.merp.core.scheduler.RuleChange;
import org.merp.experiment.result.FlowLedger;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.result.TimelineChoice;
import org.merp.experiment.result.TimelineRecorder;
import org.merp.experiment.scenario.LinkFailure;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;

/** One trace under one packet-level scheme: starts the flows, fails the links and collects the results. */
public final class Run {
    /** How long ECMP takes to route round a failure when there is no controller whose delay would say. */
    private static final long RECONVERGE_NANOS = 5_000_000;

    /** Time for the last acknowledgements and timers, after which flows that cannot finish stay unfinished. */
    private static final long GRACE_NANOS = 60_000_000_000L;

    private static final int SLOWDOWN_LIMIT = 20;

    private final Scenario scenario;
    private final List<Flow> flows;
    private final Clock clock = new Clock();
    private final FlowLedger ledger;
    private final Timer starts = new Timer(clock, this::startDue);
    private final Map<String, Long> counters = new TreeMap<>();
    private Consumer<RuleChange> ruleWatcher = change -> {};
    private Protocol protocol;
    private QueueOccupancy occupancy;

    public Run(Scenario scenario, List<Flow> flows) {
        this.scenario = scenario;
        this.flows = flows;
        ledger = new FlowLedger(scenario, flows);
    }

    public Scenario scenario() {
        return scenario;
    }

    /** The whole trace, for a scheme that is tuned to its workload's sizes. */
    public List<Flow> flows() {
        return flows;
    }

    public Clock clock() {
        return clock;
    }

    public long bufferBytes() {
        return (long) scenario.bufferPackets() * Flow.PACKET_BYTES;
    }

    /** The round trip of a full packet and a bare header on the longest empty path. */
    public long fabricRttNanos(int headerBytes) {
        return scenario.longestPath().roundTripNanos(Flow.PACKET_BYTES, headerBytes);
    }

    /** The flow's receiver has got so much payload that it lacked. Goodput is counted from this. */
    public void deliver(SimFlow flow, int payloadBytes) {
        ledger.deliver(flow.index, payloadBytes, clock.nowNanos());
    }

    /** The flow's receiver has its last byte now. That counts even if its sender has given it up meanwhile. */
    public void complete(SimFlow flow) {
        ledger.complete(flow.index, clock.nowNanos());
        ended();
    }

    /** The scheme stops a flow that cannot meet its deadline. It does nothing to a flow that has completed. */
    public void giveUp(SimFlow flow) {
        ledger.giveUp(flow.index, clock.nowNanos());
        ended();
    }

    /** How many flows have completed or been given up. Any thread may ask. */
    public int completed() {
        return ledger.ended();
    }

    /** Adds to one of the result's named counters. */
    public void count(String name, long amount) {
        counters.merge(name, amount, Long::sum);
    }

    /** The scheme's controller has decided on these changes. */
    public void rulesChanged(List<RuleChange> changes) {
        count("rule_changes", changes.size());
        changes.forEach(ruleWatcher);
    }

    /** Shows the watcher every rule change. It replaces any earlier watcher. */
    public void watchRules(Consumer<RuleChange> watcher) {
        ruleWatcher = watcher;
    }

    /** Runs to the end, once. */
    public RunResult execute(String scheme, long seed, Function<Run, Protocol> protocols) {
        protocol = protocols.apply(this);
        Fabric fabric = protocol.fabric();
        for (LinkFailure failure : scenario.failures()) {
            // A link that is down from the start was never in the routes.
            long reconvergeNanos =
                    failure.atNanos() == 0 ? 0 : scenario.controlDelayNanos().orElse(RECONVERGE_NANOS);
            clock.at(failure.atNanos(), () -> fabric.fail(failure.a(), failure.b(), reconvergeNanos));
        }
        TimelineChoice watch = TimelineChoice.busiest(scenario, flows);
        TimelineRecorder recorder = watch.recorder();
        fabric.port(watch.link()).watch(packet -> {
            if (packet.forward) {
                recorder.add(packet.flow.index, clock.nowNanos(), packet.bytes);
            }
        });
        occupancy = new QueueOccupancy(fabric, ledger.windowFromNanos());
        if (ledger.windowUntilNanos() <= endNanos()) {
            clock.at(ledger.windowUntilNanos(), occupancy::close);
        }
        starts.setAt(ledger.order().nextNanos());
        clock.runUntil(endNanos());
        counters.putAll(fabric.audit());
        counters.putAll(occupancy.close());
        return ledger.result(scheme, seed, counters, recorder.timeline());
    }

    /** All the flows that start at one instant are started before anything else happens. */
    private void startDue() {
        while (ledger.order().nextNanos() <= clock.nowNanos()) {
            int index = ledger.order().take();
            Flow flow = flows.get(index);
            long deadlineNanos = flow.deadlineNanos().orElse(0);
            protocol.start(
                    new SimFlow(index, flow.src(), flow.dst(), flow.sizeBytes(), clock.nowNanos(), deadlineNanos));
        }
        starts.setAt(ledger.order().nextNanos());
    }

    private void ended() {
        starts.setAt(ledger.order().nextNanos());
        if (occupancy != null && ledger.ended() == flows.size()) {
            occupancy.close();
        }
    }

    private long endNanos() {
        long slowestBps = scenario.slowestRateBps();
        long rttNanos = fabricRttNanos(scenario.nominalHeaderBytes());
        double oneByOneNanos = flows.stream()
                .mapToDouble(flow ->
                        flow.sizeBytes() * 8e9 / slowestBps + (flow.after().isEmpty() ? 0 : rttNanos))
                .sum();
        return scenario.untilNanos().orElse((long)
                (flows.get(flows.size() - 1).startNanos() + SLOWDOWN_LIMIT * oneByOneNanos + GRACE_NANOS));
    }
}
