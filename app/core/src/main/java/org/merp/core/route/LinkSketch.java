package org.merp.core.route;

import java.util.List;
import org.merp.core.rate.FlowDemand;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.rate.VirtualDeadlineGenerator;

/**
 * A link's table in a few rows, for MEMR. Each row stands for a run of flows that are neighbours in the sending order:
 * it has the bytes of them all, and the size and arrival of the last.
 */
public final class LinkSketch {
    public static final int MOST_WORDS = 17;

    private static final int MOST_ROWS = 8;

    // One array, since a route reads a hundred sketches and each costs its cache misses.
    private static final int ARRIVAL = 0;
    private static final int SIZE = 1;
    private static final int REMAINING = 2;
    private static final int DUE = 3;
    private static final int FIELDS = 4;

    private final double[] rows = new double[MOST_ROWS * FIELDS];
    private int count;

    /** Starts anew from a link's order. */
    public void describe(List<? extends ScheduleSlot<? extends FlowDemand>> slots) {
        int runLength = Math.max(1, (slots.size() + MOST_ROWS - 1) / MOST_ROWS);
        count = 0;
        for (int from = 0; from < slots.size(); from += runLength) {
            int to = Math.min(slots.size(), from + runLength);
            open(slots.get(to - 1).flow(), slots.get(to - 1).virtualDeadlineNanos());
            for (int place = from; place < to; place++) {
                rows[(count - 1) * FIELDS + REMAINING] +=
                        slots.get(place).flow().remainingBytes();
            }
        }
    }

    /**
     * Counts the bytes of a flow that has come, or with a minus sign of one that has gone, in the run of its deadline.
     */
    public void change(FlowDemand flow, long dueNanos, double bytes) {
        int row = 0;
        while (row < count && rows[row * FIELDS + DUE] < (double) dueNanos) {
            row++;
        }
        if (row == count && count < MOST_ROWS) {
            open(flow, dueNanos);
        }
        int at = Math.min(row, count - 1) * FIELDS + REMAINING;
        rows[at] = Math.max(0, rows[at] + bytes);
    }

    /** As {@link LinkScore#of} would score a new flow against the rows. VDG stops once it has placed that flow. */
    public LinkScore score(FlowDemand flow, long rateBps, long nowNanos) {
        double bytesPerNano = rateBps / 8e9;
        double[] waitedBytes = new double[count + 1];
        double[] sizeBytes = new double[count + 1];
        double totalBytes = flow.remainingBytes();
        for (int row = 0; row < count; row++) {
            waitedBytes[row] = (nowNanos - rows[row * FIELDS + ARRIVAL]) * bytesPerNano;
            sizeBytes[row] = rows[row * FIELDS + SIZE];
            totalBytes += rows[row * FIELDS + REMAINING];
        }
        waitedBytes[count] = (nowNanos - flow.arrivalNanos()) * bytesPerNano;
        sizeBytes[count] = flow.sizeBytes();
        double tailRatio = Double.NaN;
        while (true) {
            int last = VirtualDeadlineGenerator.leastRatio(waitedBytes, sizeBytes, count + 1, totalBytes);
            double ratio = (waitedBytes[last] + totalBytes) / sizeBytes[last];
            tailRatio = Double.isNaN(tailRatio) ? ratio : tailRatio;
            if (last == count) {
                return new LinkScore(ratio, rateBps / tailRatio);
            }
            totalBytes -= rows[last * FIELDS + REMAINING];
            waitedBytes[last] = Double.POSITIVE_INFINITY;
        }
    }

    private void open(FlowDemand last, long dueNanos) {
        int at = count++ * FIELDS;
        rows[at + ARRIVAL] = (double) last.arrivalNanos();
        rows[at + SIZE] = last.sizeBytes();
        rows[at + REMAINING] = 0;
        rows[at + DUE] = (double) dueNanos;
    }

    /**
     * Its form between shards, whose clocks differ: at most {@link #MOST_WORDS}, with two floats in each.
     *
     * @return the index after it
     */
    public int write(long[] out, int from, long nowNanos) {
        int next = from;
        out[next++] = count;
        for (int at = 0; at < count * FIELDS; at += 2) {
            out[next++] = (long) bits(at, nowNanos) << Integer.SIZE | Integer.toUnsignedLong(bits(at + 1, nowNanos));
        }
        return next;
    }

    /** Returns the index after it. */
    public int read(long[] in, int from, long nowNanos) {
        int next = from;
        count = (int) Math.min(MOST_ROWS, in[next++]);
        for (int at = 0; at < count * FIELDS; at += 2) {
            setBits(at, (int) (in[next] >>> Integer.SIZE), nowNanos);
            setBits(at + 1, (int) in[next++], nowNanos);
        }
        return next;
    }

    private int bits(int at, long nowNanos) {
        return Float.floatToRawIntBits((float) (rows[at] - (isTime(at) ? nowNanos : 0)));
    }

    private void setBits(int at, int bits, long nowNanos) {
        rows[at] = (double) Float.intBitsToFloat(bits) + (isTime(at) ? nowNanos : 0);
    }

    private static boolean isTime(int at) {
        return at % FIELDS == ARRIVAL || at % FIELDS == DUE;
    }
}
