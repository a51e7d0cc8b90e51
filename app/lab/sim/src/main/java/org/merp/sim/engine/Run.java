package org.merp.sim.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.core.scheduler.RuleChange;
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
    private final long[] fctNanos;
    private final Map<String, Long> counters = new TreeMap<>();
    private final AtomicInteger completed = new AtomicInteger();
    private Consumer<RuleChange> ruleWatcher = change -> {};
    private int started;

    public Run(Scenario scenario, List<Flow> flows) {
        this.scenario = scenario;
        this.flows = flows;
        fctNanos = new long[flows.size()];
        Arrays.fill(fctNanos, RunResult.UNFINISHED);
    }

    public Scenario scenario() {
        return scenario;
    }

    public Clock clock() {
        return clock;
    }

    public long bufferBytes() {
        return (long) scenario.bufferPackets() * Flow.PACKET_BYTES;
    }

    /** The round trip of a full packet and a bare header on the longest empty path. */
    public long fabricRttNanos(int headerBytes) {
        Network network = scenario.network();
        List<String> hosts = network.hosts();
        Path longest =
                network.shortestPaths(hosts.get(0), hosts.get(hosts.size() - 1)).get(0);
        return longest.roundTripNanos(Flow.PACKET_BYTES, headerBytes);
    }

    /** The flow's receiver has its last byte now. That counts even if its sender has given it up meanwhile. */
    public void complete(SimFlow flow) {
        if (fctNanos[flow.index] == RunResult.UNFINISHED) {
            completed.incrementAndGet();
        } else if (fctNanos[flow.index] != RunResult.GIVEN_UP) {
            throw new IllegalStateException("flow " + flows.get(flow.index).id() + " completed twice");
        }
        fctNanos[flow.index] = clock.nowNanos() - flow.startNanos;
    }

    /** The scheme stops a flow that cannot meet its deadline. It does nothing to a flow that has completed. */
    public void giveUp(SimFlow flow) {
        if (fctNanos[flow.index] == RunResult.UNFINISHED) {
            fctNanos[flow.index] = RunResult.GIVEN_UP;
            completed.incrementAndGet();
        }
    }

    /** How many flows have completed or been given up. Any thread may ask. */
    public int completed() {
        return completed.get();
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
        Protocol protocol = protocols.apply(this);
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
        scheduleNextStart(protocol);
        clock.runUntil(endNanos());
        counters.putAll(fabric.audit());
        return RunResult.of(scenario, scheme, seed, flows, fctNanos, counters, Optional.of(recorder.timeline()));
    }

    /** All the flows that start at one instant are started before anything else happens. */
    private void scheduleNextStart(Protocol protocol) {
        if (started == flows.size()) {
            return;
        }
        clock.at(flows.get(started).startNanos(), () -> {
            for (; started < flows.size() && flows.get(started).startNanos() == clock.nowNanos(); started++) {
                Flow flow = flows.get(started);
                long deadlineNanos = flow.deadlineNanos().orElse(0);
                protocol.start(new SimFlow(
                        started, flow.src(), flow.dst(), flow.sizeBytes(), flow.startNanos(), deadlineNanos));
            }
            scheduleNextStart(protocol);
        });
    }

    private long endNanos() {
        long slowestBps = Math.min(scenario.rateBps(), scenario.uplinkRateBps());
        double oneByOneNanos =
                flows.stream().mapToDouble(flow -> flow.sizeBytes() * 8e9).sum() / slowestBps;
        return (long) (flows.get(flows.size() - 1).startNanos() + SLOWDOWN_LIMIT * oneByOneNanos + GRACE_NANOS);
    }
}
