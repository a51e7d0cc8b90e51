package org.merp.bench.control;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Membership;
import org.merp.core.network.Network;
import org.merp.core.scheduler.Scheduler;
import org.merp.core.scheduler.SchedulerSettings;

/**
 * Shards that take turns on one thread, with letters that arrive with the next batch. All that each is given is kept.
 * To be timed, each does its work again alone, so that it has the processor's caches to itself as on a node of its own.
 */
final class TimedShards implements ChurnTarget {
    private final Network network;
    private final List<Scheduler> shards = new ArrayList<>();
    private final List<List<Consumer<Scheduler>>> given = new ArrayList<>();
    /** How much of that each has done. */
    private final int[] done;
    /** How much of that comes before the timing starts. */
    private int[] untimed;

    private long letterBytes;

    TimedShards(Network network, int count) {
        this.network = network;
        done = new int[count];
        untimed = new int[count];
        for (int shard = 0; shard < count; shard++) {
            shards.add(open(shard));
            given.add(new ArrayList<>());
        }
    }

    @Override
    public void setSettings(SchedulerSettings settings) {
        given.forEach(steps -> steps.add(shard -> shard.setSettings(settings)));
    }

    @Override
    public void report(FlowReport report, long nowNanos) {
        given.get(shards.get(0).shards().of(report.source())).add(shard -> shard.report(report, nowNanos));
    }

    @Override
    public void finish(String source, FlowKey key, int transferId) {
        given.get(shards.get(0).shards().of(source)).add(shard -> shard.finish(key, transferId));
    }

    @Override
    public int replan(long nowNanos) {
        int changes = 0;
        List<Runnable> post = new ArrayList<>();
        for (int from = 0; from < shards.size(); from++) {
            int sender = from;
            Scheduler scheduler = shards.get(from);
            List<Consumer<Scheduler>> steps = given.get(from);
            steps.subList(done[from], steps.size()).forEach(step -> step.accept(scheduler));
            changes += scheduler.replan(nowNanos).size();
            scheduler.sendLetters((letter, to) -> {
                letterBytes += (long) Long.BYTES * letter.length;
                post.add(() -> given.get(to).add(shard -> shard.receive(sender, letter, nowNanos)));
            });
            steps.add(shard -> {
                shard.replan(nowNanos);
                shard.sendLetters((letter, to) -> {});
            });
            done[from] = steps.size();
        }
        post.forEach(Runnable::run);
        return changes;
    }

    @Override
    public List<Scheduler> schedulers() {
        return shards;
    }

    void restartCounts() {
        untimed = done.clone();
        letterBytes = 0;
    }

    /**
     * The most processor time that a shard takes for its events, its plans, and writing and reading its letters. Each
     * keeps the better of two turns.
     */
    long busiestNanos() {
        return IntStream.range(0, shards.size())
                .mapToLong(shard -> Math.min(timeAlone(shard), timeAlone(shard)))
                .max()
                .orElseThrow();
    }

    long letterBytes() {
        return letterBytes;
    }

    private long timeAlone(int shard) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        Scheduler again = open(shard);
        given.get(shard).subList(0, untimed[shard]).forEach(step -> step.accept(again));
        long startNanos = threads.getCurrentThreadCpuTime();
        given.get(shard).subList(untimed[shard], done[shard]).forEach(step -> step.accept(again));
        long nanos = threads.getCurrentThreadCpuTime() - startNanos;
        if (!again.rules().toString().equals(shards.get(shard).rules().toString())) {
            throw new IllegalStateException("alone, shard " + shard + " made other rules");
        }
        return nanos;
    }

    private Scheduler open(int shard) {
        Scheduler scheduler = new Scheduler(network, SchedulerSettings.defaults());
        scheduler.setMembership(Membership.of(shard, done.length));
        return scheduler;
    }
}
