package org.merp.core.rate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/**
 * VDG, the paper's Algorithm 2: the order of one link's flows that minimises their worst expansion ratio. It is
 * Lawler's rule: put last the flow that suffers least there, and repeat. It costs n² steps.
 */
public final class VirtualDeadlineGenerator {
    private VirtualDeadlineGenerator() {}

    /** Returns the flows in sending order. Of two that tie, the earlier in {@code flows} goes first. */
    public static <T extends Demand> List<Slot<T>> schedule(Collection<T> flows, long rateBps, long nowNanos) {
        List<T> unplaced = new ArrayList<>(flows);
        List<Slot<T>> slots = new ArrayList<>(unplaced.size());
        double bytesPerNano = rateBps / 8e9;
        double totalBytes = 0;
        for (T flow : unplaced) {
            totalBytes += flow.remainingBytes();
        }
        while (!unplaced.isEmpty()) {
            int last = 0;
            double least = Double.POSITIVE_INFINITY;
            for (int i = 0; i < unplaced.size(); i++) {
                T flow = unplaced.get(i);
                double ratio = ((nowNanos - flow.arrivalNanos()) * bytesPerNano + totalBytes) / flow.sizeBytes();
                if (ratio <= least) {
                    least = ratio;
                    last = i;
                }
            }
            T flow = unplaced.remove(last);
            slots.add(new Slot<>(flow, nowNanos + Math.round(totalBytes / bytesPerNano), least, rateBps / least));
            totalBytes = Math.max(0, totalBytes - flow.remainingBytes());
        }
        Collections.reverse(slots);
        return slots;
    }
}
