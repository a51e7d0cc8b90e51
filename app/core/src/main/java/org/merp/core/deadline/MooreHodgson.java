package org.merp.core.deadline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The Moore-Hodgson rule: the greatest number of one link's flows that can all meet their deadlines, if no more
 * arrive. It takes flows by deadline, and whenever one is late discards the longest so far. It costs n log n steps.
 */
public final class MooreHodgson {
    private MooreHodgson() {}

    /** The kept flows are in {@link PdqCriticality#ORDER}. Of two as long, the less critical is discarded. */
    public static <T extends DeadlineDemand> DeadlineSchedule<T> schedule(
            Collection<T> flows, long rateBps, long nowNanos) {
        List<T> sorted = new ArrayList<>(flows);
        sorted.sort(PdqCriticality.ORDER);
        PriorityQueue<Integer> longest = new PriorityQueue<>(
                Comparator.<Integer>comparingDouble(i -> sorted.get(i).remainingBytes())
                        .thenComparingInt(i -> i)
                        .reversed());
        boolean[] dropped = new boolean[sorted.size()];
        double aheadBytes = 0;
        for (int i = 0; i < sorted.size(); i++) {
            T flow = sorted.get(i);
            boolean late = flow.cushionBytes(rateBps, nowNanos) < aheadBytes;
            longest.add(i);
            aheadBytes += flow.remainingBytes();
            if (late) {
                int victim = longest.remove();
                dropped[victim] = true;
                aheadBytes -= sorted.get(victim).remainingBytes();
            }
        }
        List<T> order = new ArrayList<>();
        List<T> discarded = new ArrayList<>();
        for (int i = 0; i < sorted.size(); i++) {
            (dropped[i] ? discarded : order).add(sorted.get(i));
        }
        return new DeadlineSchedule<>(order, discarded);
    }
}
