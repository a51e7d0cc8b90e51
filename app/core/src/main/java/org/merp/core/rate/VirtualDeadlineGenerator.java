package org.merp.core.rate;

import java.util.ArrayList;
import java.util.Arrays;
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
    private static final int MOST_FLOWS_TO_SCAN = 256;

    private static final double ROUNDING = 1 + 1e-12;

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
        // A scan keeps the unplaced flows at the front of the arrays.
        int[] places = new int[count];
        Arrays.setAll(places, i -> i);
        List<ScheduleSlot<T>> slots = new ArrayList<>(count);
        for (int left = count; left > 0; left--) {
            int last = tournament == null
                    ? leastRatio(waitedBytes, sizeBytes, left, totalBytes)
                    : tournament.removeLeast(totalBytes);
            T flow = table.get(places[last]);
            double ratio = (waitedBytes[last] + totalBytes) / sizeBytes[last];
            slots.add(
                    new ScheduleSlot<>(flow, nowNanos + Math.round(totalBytes / bytesPerNano), ratio, rateBps / ratio));
            totalBytes = Math.max(0, totalBytes - flow.remainingBytes());
            for (int i = last + 1; tournament == null && i < left; i++) {
                places[i - 1] = places[i];
                waitedBytes[i - 1] = waitedBytes[i];
                sizeBytes[i - 1] = sizeBytes[i];
            }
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

    /**
     * One step of the rule: which of the first so many flows suffers least if it ends once all those bytes are sent. Of
     * flows that tie it is the last. It is quickest if the flows are nearly in order.
     *
     * @param waitedBytes what the link could have sent since each flow arrived
     */
    public static int leastRatio(double[] waitedBytes, double[] sizeBytes, int count, double totalBytes) {
        int best = count - 1;
        double least = (waitedBytes[best] + totalBytes) / sizeBytes[best];
        for (int i = count - 2; i >= 0; i--) {
            // The product rules out nearly all, and spares their divisions.
            if (waitedBytes[i] + totalBytes <= least * sizeBytes[i] * ROUNDING) {
                double ratio = (waitedBytes[i] + totalBytes) / sizeBytes[i];
                if (ratio < least) {
                    least = ratio;
                    best = i;
                }
            }
        }
        return best;
    }
}
