package org.merp.core.rate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/**
 * VDG, the paper's Algorithm 2: the order of one link's flows that minimises their worst expansion ratio. It is
 * Lawler's rule: put last the flow that suffers least there, and repeat. The paper scans all flows for each place, in
 * n² steps. Here only a short table is scanned, and a {@link KineticTournament} gives a long one the same order in
 * about n log n.
 */
public final class VirtualDeadlineGenerator {
    private static final int MOST_FLOWS_TO_SCAN = 48;

    private VirtualDeadlineGenerator() {}

    /** Returns the flows in sending order. Of two that tie, the earlier in {@code flows} goes first. */
    public static <T extends FlowDemand> List<ScheduleSlot<T>> schedule(
            Collection<T> flows, long rateBps, long nowNanos) {
        List<T> table = flows instanceof ArrayList ? (ArrayList<T>) flows : new ArrayList<>(flows);
        int count = table.size();
        double bytesPerNano = rateBps / 8e9;
        double[] waitedBytes = new double[count];
        double[] sizeBytes = new double[count];
        double totalBytes = 0;
        for (int i = 0; i < count; i++) {
            T flow = table.get(i);
            waitedBytes[i] = (nowNanos - flow.arrivalNanos()) * bytesPerNano;
            sizeBytes[i] = flow.sizeBytes();
            totalBytes += flow.remainingBytes();
        }
        KineticTournament tournament =
                count > MOST_FLOWS_TO_SCAN ? new KineticTournament(waitedBytes, sizeBytes, totalBytes) : null;
        long unplaced = (1L << count) - 1;
        List<ScheduleSlot<T>> slots = new ArrayList<>(count);
        while (slots.size() < count) {
            int last = tournament == null
                    ? leastRatio(unplaced, waitedBytes, sizeBytes, totalBytes)
                    : tournament.removeLeast(totalBytes);
            unplaced &= ~(1L << last);
            T flow = table.get(last);
            double ratio = (waitedBytes[last] + totalBytes) / sizeBytes[last];
            slots.add(
                    new ScheduleSlot<>(flow, nowNanos + Math.round(totalBytes / bytesPerNano), ratio, rateBps / ratio));
            totalBytes = Math.max(0, totalBytes - flow.remainingBytes());
        }
        Collections.reverse(slots);
        return slots;
    }

    /** The slots of flows that a link sends in an order chosen by some other rule. */
    public static <T extends FlowDemand> List<ScheduleSlot<T>> inOrder(List<T> order, long rateBps, long nowNanos) {
        double bytesPerNano = rateBps / 8e9;
        double totalBytes = 0;
        List<ScheduleSlot<T>> slots = new ArrayList<>(order.size());
        for (T flow : order) {
            totalBytes += flow.remainingBytes();
            double ratio = ((nowNanos - flow.arrivalNanos()) * bytesPerNano + totalBytes) / flow.sizeBytes();
            slots.add(
                    new ScheduleSlot<>(flow, nowNanos + Math.round(totalBytes / bytesPerNano), ratio, rateBps / ratio));
        }
        return slots;
    }

    /** Scans the flows whose bits are set. */
    private static int leastRatio(long flows, double[] waitedBytes, double[] sizeBytes, double totalBytes) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (long rest = flows; rest != 0; rest &= rest - 1) {
            int i = Long.numberOfTrailingZeros(rest);
            double ratio = (waitedBytes[i] + totalBytes) / sizeBytes[i];
            if (ratio <= least) {
                least = ratio;
                best = i;
            }
        }
        return best;
    }
}
