package org.merp.sim.merp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.merp.control.loop.ControlCounter;
import org.merp.control.loop.ControlCounters;
import org.merp.control.loop.FlowControl;
import org.merp.control.loop.ReportQueue;
import org.merp.core.flow.FlowKey;
import org.merp.core.network.Membership;
import org.merp.core.scheduler.RuleChange;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.experiment.scenario.Scenario;
import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.Timer;
import org.merp.transport.wire.Header;

/**
 * The machine that one shard of the production {@link FlowControl} runs on. It adds only time: a step keeps it busy for
 * a while, and what the step decides comes into force one control delay after that, on all switches at once.
 */
final class SimulatedControlPlane implements FlowControl.Output<SimulatedControlPlane.Copy> {
    private static final long MIN_STEP_NANOS = 100_000;
    private static final int STEPS_PER_DELAY = 5;

    /** A report, as its first switch saw it. */
    record Copy(MerpFlow transfer, Header header) implements FlowControl.Report {
        @Override
        public FlowKey key() {
            return transfer.flow.key;
        }

        @Override
        public String source() {
            return transfer.flow.source;
        }

        @Override
        public Optional<String> destination() {
            return Optional.of(transfer.flow.destination);
        }

        @Override
        public Object edgePort() {
            return source();
        }
    }

    private final Run run;
    private final Clock clock;
    private final List<SimulatedControlPlane> cluster;
    private final int shard;
    private final Consumer<RuleChange> switches;
    private final ControlCounters tally = new ControlCounters();
    private final ReportQueue<Copy> reports = new ReportQueue<>(tally, 0);
    private final FlowControl<Copy> control;
    private final Timer step;
    private final long delayNanos;
    private final long stepNanos;
    private final long serviceNanos;
    private List<Runnable> writes = new ArrayList<>();
    private long freeNanos;

    /** @param cluster the shards so far, to which the caller adds this one and the rest */
    SimulatedControlPlane(
            Run run,
            Fabric fabric,
            SchedulerSettings settings,
            int headerBytes,
            Consumer<RuleChange> switches,
            List<SimulatedControlPlane> cluster) {
        this.cluster = cluster;
        shard = cluster.size();
        Scenario scenario = run.scenario();
        this.run = run;
        this.switches = switches;
        clock = run.clock();
        delayNanos = settings.controlDelayNanos();
        stepNanos = Math.max(MIN_STEP_NANOS, delayNanos / STEPS_PER_DELAY);
        serviceNanos = Math.round(1e9 / scenario.controlRate().orElse(Double.POSITIVE_INFINITY));
        control = new FlowControl<>(fabric.network(), settings, headerBytes, tally, this);
        control.setMembership(Membership.of(shard, scenario.shards()));
        step = new Timer(clock, this::step);
        fabric.onReconvergence(() -> {
            control.setNetwork(fabric.network());
            step.setAt(freeNanos);
        });
    }

    /** The shard that takes a host's reports. */
    SimulatedControlPlane homeOf(String host) {
        return cluster.get(Math.max(0, control.scheduler().shards().of(host)));
    }

    @Override
    public void post(int to, long[] letter) {
        SimulatedControlPlane other = cluster.get(to);
        run.count("shard_messages", 1);
        clock.after(run.scenario().shardDelayNanos(), () -> {
            other.control.receive(shard, letter, clock.nowNanos());
            other.step.setAt(other.freeNanos);
        });
    }

    /** A report passes its first switch. */
    void copy(MerpPacket packet) {
        Copy copy = new Copy(packet.transfer, packet.header.echo(packet.header.type));
        reports.offer(copy, copy.header, copy.edgePort(), clock.nowNanos());
        step.setAt(freeNanos);
    }

    @Override
    public void ruleChanged(RuleChange change, long nowNanos) {
        run.rulesChanged(List.of(change));
        writes.add(() -> switches.accept(change));
    }

    /** The advice goes out of the receiver's own port, so it skips the fabric. */
    @Override
    public void advise(Copy report, Header advice) {
        writes.add(() -> report.transfer.deliver(advice));
    }

    private void step() {
        long nowNanos = clock.nowNanos();
        long demoted = tally.get(ControlCounter.DEMOTED_FLOWS);
        List<Copy> batch = reports.take(nowNanos, 0, control.smallestKnownBytes());
        batch.forEach(report -> control.report(report, nowNanos));
        control.replanIfDue(nowNanos);
        run.count("controller_events", batch.size());
        run.count("flows_demoted", tally.get(ControlCounter.DEMOTED_FLOWS) - demoted);
        long workNanos = batch.size() * serviceNanos;
        if (!writes.isEmpty()) {
            List<Runnable> due = writes;
            writes = new ArrayList<>();
            clock.after(workNanos + delayNanos, () -> due.forEach(Runnable::run));
        }
        freeNanos = nowNanos + Math.max(stepNanos, workNanos);
        step.setAt(Math.max(freeNanos, control.replanNanos()));
    }
}
