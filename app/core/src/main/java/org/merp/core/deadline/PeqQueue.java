package org.merp.core.deadline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * PEQ's service queue for one link. Flows are taken in order of their H value, and each is put where it meets its
 * deadline and makes no earlier one miss, or else discarded. It costs n² steps at worst. The thesis has no flows
 * without deadlines; they go last here, as in PDQ.
 */
public final class PeqQueue {
    /** H mixes units, so it needs a time slot. The thesis's is the time of one packet. */
    private static final double SLOT_BYTES = 1500;

    private static final double SIZE_WEIGHT = 0.6;
    private static final double CUSHION_WEIGHT = 0.4;
    private static final int NO_ROOM = -1;

    private PeqQueue() {}

    /** H = 0.6 τ + 0.4 τ ÷ D, with τ the slots left to send and D the slots left until the deadline. */
    public static double hValue(DeadlineDemand flow, long rateBps, long nowNanos) {
        double bytesUntilDeadline = flow.cushionBytes(rateBps, nowNanos) + flow.remainingBytes();
        return SIZE_WEIGHT * flow.remainingBytes() / SLOT_BYTES
                + CUSHION_WEIGHT * flow.remainingBytes() / Math.max(1, bytesUntilDeadline);
    }

    /** SelectPEQFlow and PEQEnqueue on every flow. Of two that tie, the earlier in {@code flows} is taken first. */
    public static <T extends DeadlineDemand> DeadlineSchedule<T> schedule(
            Collection<T> flows, long rateBps, long nowNanos) {
        List<T> byH = new ArrayList<>(flows);
        byH.sort(Comparator.comparingDouble(flow -> hValue(flow, rateBps, nowNanos)));
        List<T> queue = new ArrayList<>(byH.size());
        List<T> discarded = new ArrayList<>();
        List<T> patient = new ArrayList<>();
        double queuedBytes = 0;
        for (T flow : byH) {
            if (!flow.hasDeadline()) {
                patient.add(flow);
                continue;
            }
            int place = place(flow, queue, queuedBytes, rateBps, nowNanos);
            if (place == NO_ROOM) {
                discarded.add(flow);
            } else {
                queue.add(place, flow);
                queuedBytes += flow.remainingBytes();
            }
        }
        queue.addAll(patient);
        return new DeadlineSchedule<>(queue, discarded);
    }

    /** The thesis's Algorithm 1: the tail if the flow can wait that long, or else as far forward as others allow. */
    private static int place(
            DeadlineDemand flow,
            List<? extends DeadlineDemand> queue,
            double queuedBytes,
            long rateBps,
            long nowNanos) {
        double cushionBytes = flow.cushionBytes(rateBps, nowNanos);
        if (cushionBytes >= queuedBytes) {
            return queue.size();
        }
        int place = NO_ROOM;
        double aheadBytes = queuedBytes;
        for (int i = queue.size() - 1; i >= 0; i--) {
            DeadlineDemand overtaken = queue.get(i);
            aheadBytes -= overtaken.remainingBytes();
            if (overtaken.cushionBytes(rateBps, nowNanos) < aheadBytes + flow.remainingBytes()) {
                break;
            }
            if (cushionBytes >= aheadBytes) {
                place = i;
            }
        }
        return place;
    }
}
