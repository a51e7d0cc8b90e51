package org.merp.control.loop;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Rank;
import org.merp.core.network.Membership;
import org.merp.core.network.Network;
import org.merp.core.scheduler.FlowRule;
import org.merp.core.scheduler.RuleChange;
import org.merp.core.scheduler.Scheduler;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.RateAdvice;

/**
 * All that a controller decides about flows: which reports to believe, when to plan, and what to tell the switches and
 * the senders. The simulator, the embedded controller and ONOS each feed it from a {@link ReportQueue}. It does no I/O,
 * reads no clock and is not thread-safe.
 *
 * @param <R> a report as the caller keeps it
 */
public final class FlowControl<R extends FlowControl.Report> {
    /** A SYN, DET or FIN that a flow's first switch has copied. */
    public interface Report {
        FlowKey key();

        Header header();

        /** The sending host's name in the network. */
        String source();

        /** Empty if no such host is known. */
        Optional<String> destination();

        /** Where the sender is plugged in. Each such place has a share of the flow table. */
        Object edgePort();
    }

    /** Where decisions go. */
    public interface Output<R> {
        void ruleChanged(RuleChange change, long nowNanos);

        /** Sends the receiver of a flow, whose latest report this was, a packet that it will answer to the sender. */
        void advise(R report, Header advice);

        /** Takes a letter to another shard, for its {@link FlowControl#receive}. It may be lost. */
        void post(int shard, long[] letter);
    }

    /** Waiting changes the order of flows, so a plan goes stale with no event at all. */
    private static final long REPLAN_NANOS = 3_000_000;

    /** Where the switches rank packets themselves, the senders age their flows between plans. */
    private static final long FAST_PATH_REPLAN_NANOS = 50_000_000;

    private static final long SWEEP_NANOS = 50_000_000;

    private static final class Seen<R> {
        final R latest;
        final long atNanos;

        Seen(R latest, long atNanos) {
            this.latest = latest;
            this.atNanos = atNanos;
        }
    }

    private final Scheduler scheduler;
    private final HostPolicer policer;
    private final ControlCounters counters;
    private final int headerBytes;
    private final Output<R> output;
    private final Map<FlowKey, Seen<R>> seen = new HashMap<>();
    private final Set<FlowKey> owedAdvice = new LinkedHashSet<>();
    private long smallestKnownBytes = Long.MAX_VALUE;
    private long replanNanos = Long.MAX_VALUE;
    private long sweepNanos = Long.MIN_VALUE;

    /** Takes the length of all the headers of a packet, which count towards a flow's size. */
    public FlowControl(
            Network network, SchedulerSettings settings, int headerBytes, ControlCounters counters, Output<R> output) {
        this.counters = counters;
        this.headerBytes = headerBytes;
        this.output = output;
        scheduler = new Scheduler(network, settings);
        policer = new HostPolicer(scheduler, counters);
    }

    /** For reading only. */
    public Scheduler scheduler() {
        return scheduler;
    }

    public void setSettings(SchedulerSettings settings) {
        scheduler.setSettings(settings);
        replanAtOnce();
    }

    public void setNetwork(Network network) {
        scheduler.setNetwork(network);
        replanAtOnce();
    }

    /** Makes this one shard of several, which takes only the reports of its own hosts. */
    public void setMembership(Membership members) {
        scheduler.setMembership(members);
        replanAtOnce();
    }

    public void receive(int fromShard, long[] letter, long nowNanos) {
        scheduler.receive(fromShard, letter, nowNanos);
        replanAtOnce();
    }

    /** A flow's latest report, for as long as it has a row. */
    public Optional<R> latest(FlowKey key) {
        return Optional.ofNullable(seen.get(key)).map(flow -> flow.latest);
    }

    /** No flow that has a row is smaller than this. */
    public long smallestKnownBytes() {
        return smallestKnownBytes;
    }

    /** Takes a report, and returns whether it gave a new flow a row. */
    public boolean report(R report, long nowNanos) {
        FlowKey key = report.key();
        Header header = report.header();
        Seen<R> known = seen.get(key);
        boolean sameTransfer = known != null && known.latest.header().transferId == header.transferId;
        if (header.type == PacketType.FIN) {
            if (sameTransfer) {
                end(key, header);
            }
            return false;
        }
        if (!policer.admits(key, report.edgePort(), nowNanos)) {
            return false;
        }
        if (report.destination()
                .filter(to -> scheduler.report(header.toReport(key, report.source(), to, headerBytes), nowNanos))
                .isEmpty()) {
            counters.count(ControlCounter.UNSCHEDULED_REPORTS);
            return false;
        }
        counters.count(ControlCounter.REPORTS);
        policer.audit(key, header, report.edgePort(), nowNanos);
        if (!sameTransfer || header.ageNanos >= known.latest.header().ageNanos) {
            seen.put(key, new Seen<>(report, nowNanos));
        }
        smallestKnownBytes = Math.min(smallestKnownBytes, header.sizeBytes);
        owedAdvice.add(key);
        replanAtOnce();
        return !sameTransfer;
    }

    /** When {@link #replanIfDue} next has work; {@link Long#MAX_VALUE} if not before the next event. */
    public long replanNanos() {
        return replanNanos;
    }

    /** Call it after each batch of reports, and at {@link #replanNanos}. Returns whether it planned. */
    public boolean replanIfDue(long nowNanos) {
        if (nowNanos < replanNanos) {
            return false;
        }
        counters.count(ControlCounter.REPLANS);
        for (RuleChange change : scheduler.replan(nowNanos)) {
            counters.count(ControlCounter.RULE_CHANGES);
            output.ruleChanged(change, nowNanos);
            if (!waitsOn(change)) {
                owedAdvice.add(change.key());
            }
        }
        scheduler.sendLetters((letter, shard) -> {
            counters.count(ControlCounter.SHARD_MESSAGES);
            output.post(shard, letter);
        });
        boolean fastPath = scheduler.settings().fastPath();
        if (!fastPath) {
            owedAdvice.forEach(key -> scheduler.rule(key).ifPresent(this::advise));
        }
        owedAdvice.clear();
        if (nowNanos >= sweepNanos || scheduler.isIdle()) {
            sweep(nowNanos);
        }
        long periodNanos = fastPath ? FAST_PATH_REPLAN_NANOS : REPLAN_NANOS;
        replanNanos = scheduler.isIdle() && seen.isEmpty() ? Long.MAX_VALUE : nowNanos + periodNanos;
        return true;
    }

    /** A flow that only moves among the waiting can hear of it with its next report. */
    private static boolean waitsOn(RuleChange change) {
        Predicate<FlowRule> waits = rule -> rule.rank() != Rank.FIRST && rule.esrBps() > 0;
        return change.before().filter(waits).isPresent()
                && change.after().filter(waits).isPresent();
    }

    private void end(FlowKey key, Header fin) {
        seen.remove(key);
        policer.forget(key);
        if (fin.has(Header.ABANDON)) {
            scheduler.finish(key, fin.transferId);
        } else {
            scheduler.complete(key, fin.transferId, fin.ageNanos);
        }
        counters.count(ControlCounter.REPORTS);
        replanAtOnce();
    }

    /** Forgets the flows that the scheduler has expired. */
    private void sweep(long nowNanos) {
        sweepNanos = nowNanos + SWEEP_NANOS;
        seen.values()
                .removeIf(flow -> nowNanos - flow.atNanos > scheduler.settings().idleNanos());
        policer.sweep(nowNanos);
        smallestKnownBytes = seen.values().stream()
                .mapToLong(flow -> flow.latest.header().sizeBytes)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    private void replanAtOnce() {
        replanNanos = Long.MIN_VALUE;
    }

    private void advise(FlowRule rule) {
        latest(rule.key())
                .ifPresent(report -> output.advise(
                        report,
                        RateAdvice.of(
                                report.header(), rule, scheduler.settings().rates())));
    }
}
