package org.merp.reproduce;

import java.util.Arrays;
import java.util.Optional;
import org.merp.experiment.result.RunResult;

/** The sizes of a run's flows that met their deadlines, and of those that missed them. */
final class DeadlineMisses {
    private final long[] metBytes;
    private final long[] missedBytes;

    DeadlineMisses(RunResult run) {
        metBytes = sizes(run, true);
        missedBytes = sizes(run, false);
    }

    /** The share that missed, of the flows in this range of sizes; 0 if there were none. */
    double share(long leastBytes, long mostBytes) {
        long missed = count(missedBytes, leastBytes, mostBytes);
        return (double) missed / Math.max(1, missed + count(metBytes, leastBytes, mostBytes));
    }

    /** The share of the bytes that belonged to flows that were in time. */
    double goodput() {
        long met = Arrays.stream(metBytes).sum();
        return (double) met / Math.max(1, met + Arrays.stream(missedBytes).sum());
    }

    private static long count(long[] sizes, long leastBytes, long mostBytes) {
        return Arrays.stream(sizes)
                .filter(size -> size >= leastBytes && size <= mostBytes)
                .count();
    }

    private static long[] sizes(RunResult run, boolean met) {
        return run.flows().stream()
                .filter(flow -> flow.met().equals(Optional.of(met)))
                .mapToLong(flow -> flow.flow().sizeBytes())
                .toArray();
    }
}
