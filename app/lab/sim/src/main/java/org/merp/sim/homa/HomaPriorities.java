package org.merp.sim.homa;

import java.util.Arrays;
import java.util.List;
import org.merp.experiment.workload.Flow;

/**
 * How Homa divides its queues for a workload. Unscheduled packets get the high ones, in proportion to their share of
 * all bytes, and each of those queues carries as many of their bytes as the next, shorter messages' first.
 */
final class HomaPriorities {
    static final int LEVELS = 8;

    /** The longest message of each unscheduled level. */
    private final long[] cutOffBytes;

    /** @param unscheduledBytes what a message may send without a grant */
    HomaPriorities(List<Flow> flows, long unscheduledBytes) {
        long[] sizes = flows.stream().mapToLong(Flow::sizeBytes).sorted().toArray();
        double all = Arrays.stream(sizes).asDoubleStream().sum();
        double unscheduled = Arrays.stream(sizes)
                .mapToDouble(size -> (double) Math.min(size, unscheduledBytes))
                .sum();
        cutOffBytes = new long[(int) Math.max(1, Math.min(LEVELS - 1, Math.round(LEVELS * unscheduled / all)))];
        double sum = 0;
        for (long size : sizes) {
            cutOffBytes[(int) Math.min(cutOffBytes.length - 1, sum * cutOffBytes.length / unscheduled)] = size;
            sum += (double) Math.min(size, unscheduledBytes);
        }
    }

    int unscheduledLevel(long sizeBytes) {
        int level = 0;
        while (level < cutOffBytes.length - 1 && sizeBytes > cutOffBytes[level]) {
            level++;
        }
        return level;
    }

    /** Also how many senders a receiver grants to at once. */
    int scheduledLevels() {
        return LEVELS - cutOffBytes.length;
    }
}
