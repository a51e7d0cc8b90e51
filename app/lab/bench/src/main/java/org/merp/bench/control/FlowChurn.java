package org.merp.bench.control;

import java.util.List;
import java.util.SplittableRandom;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Network;
import org.merp.core.scheduler.SchedulerSettings;

/**
 * Keeps a scheduler at a steady number of flows. Every millisecond 20 hosts each finish their smallest flow and start
 * another, 60 flows report progress, and the scheduler replans. The batch is the same for any number of flows, so a
 * replan whose cost grows with the table cannot hide behind more events.
 *
 * <p>Its own state is in arrays of numbers, so every object that stays alive is the scheduler's.
 */
final class FlowChurn {
    private static final int REPLACED_PER_BATCH = 20;
    private static final int PROGRESS_PER_BATCH = 60;
    static final int EVENTS_PER_BATCH = 2 * REPLACED_PER_BATCH + PROGRESS_PER_BATCH;

    private static final long BATCH_NANOS = 1_000_000;
    private static final int FILLING_STEPS = 10;

    /** With 20,000 flows a second, this loads 1,024 hosts at 10 Gbit/s to 0.8. */
    private static final double MEAN_BYTES = 51e6;

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<String> hosts;

    // By slot. A slot's source is its number modulo the number of hosts.
    private final int[] ids;
    private final int[] destinations;
    private final long[] startNanos;
    /** By source, so that the search for its smallest flow costs few cache misses. */
    private final long[][] sizeBytes;

    private int started;
    private int nextToReport;
    private long nowNanos;

    FlowChurn(Network network, int flows) {
        hosts = network.hosts();
        ids = new int[flows];
        destinations = new int[flows];
        sizeBytes = new long[hosts.size()][flows / hosts.size() + 1];
        startNanos = new long[flows];
    }

    /** Gives a scheduler all the flows, which have arrived at the rate at which batches replace them. */
    <T extends ChurnTarget> T fill(T scheduler, boolean fastPath) {
        SchedulerSettings settings = SchedulerSettings.defaults()
                .withFastPath(fastPath)
                .withTableLimit(ids.length)
                .withIdleNanos(Long.MAX_VALUE / 4);
        // ECMP only makes the filling quick. The batches run with MEMR.
        scheduler.setSettings(settings.withRouting(SchedulerSettings.Routing.ECMP));
        for (int slot = 0; slot < ids.length; slot++) {
            nowNanos += BATCH_NANOS / REPLACED_PER_BATCH;
            start(scheduler, slot);
            if ((ids.length - 1 - slot) % Math.max(1, ids.length / FILLING_STEPS) == 0) {
                for (int earlier = 0; earlier < slot; earlier++) {
                    report(scheduler, earlier);
                }
                scheduler.replan(nowNanos);
            }
        }
        scheduler.setSettings(settings);
        return scheduler;
    }

    /** Runs batches, and returns the number of rule changes. */
    int run(ChurnTarget scheduler, int batches) {
        int changes = 0;
        for (int batch = 0; batch < batches; batch++) {
            nowNanos += BATCH_NANOS;
            for (int i = 0; i < REPLACED_PER_BATCH; i++) {
                int slot = smallestOf(random.nextInt(Math.min(hosts.size(), ids.length)));
                scheduler.finish(hosts.get(slot % hosts.size()), key(slot), ids[slot]);
                start(scheduler, slot);
            }
            for (int i = 0; i < PROGRESS_PER_BATCH; i++) {
                report(scheduler, nextToReport);
                nextToReport = (nextToReport + 1) % ids.length;
            }
            changes += scheduler.replan(nowNanos);
        }
        return changes;
    }

    /** Throws unless the scheduler has every flow, and rules for most: shedding them would make it look fast. */
    void check(ChurnTarget scheduler) {
        int held = scheduler.schedulers().stream()
                .mapToInt(shard -> shard.flows().size())
                .sum();
        int ruled = scheduler.schedulers().stream()
                .mapToInt(shard -> shard.rules().size())
                .sum();
        if (held != ids.length || ruled < ids.length / 2) {
            throw new IllegalStateException(
                    "of " + ids.length + " flows the scheduler holds " + held + " and has rules for " + ruled);
        }
    }

    private int smallestOf(int host) {
        int smallest = 0;
        for (int turn = 0; host + turn * hosts.size() < ids.length; turn++) {
            smallest = sizeBytes[host][turn] < sizeBytes[host][smallest] ? turn : smallest;
        }
        return host + smallest * hosts.size();
    }

    private void start(ChurnTarget scheduler, int slot) {
        ids[slot] = started++;
        destinations[slot] = (slot + random.nextInt(1, hosts.size())) % hosts.size();
        sizeBytes[slot % hosts.size()][slot / hosts.size()] = RandomLinkFlows.paretoBytes(random, MEAN_BYTES);
        startNanos[slot] = nowNanos;
        report(scheduler, slot);
    }

    /** Nearly all the flows are waiting, so a report says that all is left. */
    private void report(ChurnTarget scheduler, int slot) {
        long bytes = sizeBytes[slot % hosts.size()][slot / hosts.size()];
        scheduler.report(
                new FlowReport(
                        key(slot),
                        ids[slot],
                        hosts.get(slot % hosts.size()),
                        hosts.get(destinations[slot]),
                        bytes,
                        bytes,
                        nowNanos - startNanos[slot]),
                nowNanos);
    }

    private FlowKey key(int slot) {
        return new FlowKey(slot % hosts.size(), destinations[slot], ids[slot] & 0xffff, ids[slot] >>> 16);
    }
}
