package org.merp.sim.segment;

import java.util.BitSet;

/** The segments of a flow that have arrived, or that have been acknowledged. */
public final class SegmentSet {
    /** Those that came while an earlier one was missing. */
    private final BitSet early = new BitSet();

    private final int total;
    private int firstMissing;
    private int size;

    public SegmentSet(int total) {
        this.total = total;
    }

    /** Returns whether the segment is new. */
    public boolean add(int segment) {
        if (segment != firstMissing && contains(segment)) {
            return false;
        }
        if (segment != firstMissing) {
            early.set(segment);
        } else {
            firstMissing = size == firstMissing ? segment + 1 : early.nextClearBit(segment + 1);
        }
        size++;
        return true;
    }

    public boolean contains(int segment) {
        return segment < firstMissing || early.get(segment);
    }

    /** The cumulative acknowledgement. */
    public int firstMissing() {
        return firstMissing;
    }

    public int size() {
        return size;
    }

    public boolean isComplete() {
        return size == total;
    }
}
