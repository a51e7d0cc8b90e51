package org.merp.sim.conga;

import java.util.List;
import org.merp.sim.engine.Port;

/** The paths from one leaf switch to another, and what each of the two knows of their congestion. */
final class LeafPair {
    /** Feedback that has not been renewed loses a level in this time, so that an avoided path is tried again. */
    private static final long AGEING_NANOS = 10_000_000;

    final List<Port[]> paths;
    private final RateEstimator[] estimators;

    // The destination's Congestion-From-Leaf table.
    private final int[] measured;
    private final boolean[] unreported;
    private int turn;

    // The source's Congestion-To-Leaf table.
    private final int[] reported;
    private final long[] reportedNanos;

    /**
     * @param paths the ports between the two leaves
     * @param estimators by port index
     */
    LeafPair(List<Port[]> paths, RateEstimator[] estimators) {
        this.paths = paths;
        this.estimators = estimators;
        measured = new int[paths.size()];
        unreported = new boolean[paths.size()];
        reported = new int[paths.size()];
        reportedNanos = new long[paths.size()];
    }

    /** The least congested path, as the source sees them. Of those that tie, the first from {@code preferred} on. */
    int choose(int preferred, long nowNanos) {
        int best = preferred;
        for (int i = 1; i < paths.size(); i++) {
            int path = (preferred + i) % paths.size();
            if (congestion(path, nowNanos) < congestion(best, nowNanos)) {
                best = path;
            }
        }
        return best;
    }

    /** A packet has reached the destination leaf, and brings the level of its path's most congested link. */
    void measure(int path, long nowNanos) {
        int level = 0;
        for (Port port : paths.get(path)) {
            level = Math.max(level, estimators[port.index()].level(nowNanos));
        }
        measured[path] = level;
        unreported[path] = true;
    }

    /** A packet going the other way has reached the source leaf, and brings one path's level. Paths take turns. */
    void feedBack(long nowNanos) {
        for (int i = 0; i < paths.size(); i++) {
            turn = (turn + 1) % paths.size();
            if (unreported[turn]) {
                unreported[turn] = false;
                reported[turn] = measured[turn];
                reportedNanos[turn] = nowNanos;
                return;
            }
        }
    }

    private long congestion(int path, long nowNanos) {
        int local = estimators[paths.get(path)[0].index()].level(nowNanos);
        return Math.max(local, reported[path] - (nowNanos - reportedNanos[path]) / AGEING_NANOS);
    }
}
