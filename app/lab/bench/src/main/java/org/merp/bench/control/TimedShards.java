package org.merp.bench.control;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Membership;
import org.merp.core.network.Network;
import org.merp.core.scheduler.Scheduler;
import org.merp.core.scheduler.SchedulerSettings;

/**
 * Shards that take turns on one thread, each with its own processor time. That covers its events, its plans, and
 * writing and reading its letters, which arrive with the next batch.
 */
final class TimedShards implements ChurnTarget {
    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final List<Scheduler> shards = new ArrayList<>();
    private final List<List<LongConsumer>> due = new ArrayList<>();
    private final long[] cpuNanos;
    private long letterBytes;

    TimedShards(Network network, int count) {
        cpuNanos = new long[count];
        for (int shard = 0; shard < count; shard++) {
            shards.add(new Scheduler(network, SchedulerSettings.defaults()));
            shards.get(shard).setMembership(Membership.of(shard, count));
            due.add(new ArrayList<>());
        }
    }

    @Override
    public void setSettings(SchedulerSettings settings) {
        shards.forEach(shard -> shard.setSettings(settings));
    }

    @Override
    public void report(FlowReport report, long nowNanos) {
        int home = shards.get(0).shards().of(report.source());
        due.get(home).add(planNanos -> shards.get(home).report(report, nowNanos));
    }

    @Override
    public void finish(String source, FlowKey key, int transferId) {
        int home = shards.get(0).shards().of(source);
        due.get(home).add(planNanos -> shards.get(home).finish(key, transferId));
    }

    @Override
    public int replan(long nowNanos) {
        List<List<LongConsumer>> batches = List.copyOf(due);
        due.replaceAll(any -> new ArrayList<>());
        int changes = 0;
        for (int shard = 0; shard < shards.size(); shard++) {
            int from = shard;
            cpuNanos[shard] -= threads.getCurrentThreadCpuTime();
            batches.get(shard).forEach(event -> event.accept(nowNanos));
            changes += shards.get(shard).replan(nowNanos).size();
            shards.get(shard).sendLetters((letter, to) -> {
                letterBytes += letter.length;
                due.get(to).add(planNanos -> shards.get(to).receive(from, letter, planNanos));
            });
            cpuNanos[shard] += threads.getCurrentThreadCpuTime();
        }
        return changes;
    }

    @Override
    public List<Scheduler> schedulers() {
        return shards;
    }

    void restartCounts() {
        Arrays.fill(cpuNanos, 0);
        letterBytes = 0;
    }

    long busiestNanos() {
        return Arrays.stream(cpuNanos).max().orElseThrow();
    }

    long letterBytes() {
        return letterBytes;
    }
}
