package org.merp.sim.segment;

import java.util.BitSet;

/** The segments of a flow that have arrived, or that have been acknowledged. */
public final class SegmentSet {
    private final BitSet present = new BitSet();
    private final int total;
    private int firstMissing;
    private int size;

    public SegmentSet(int total) {
        this.total = total;
    }

    /** Returns whether the segment is new. */
    public boolean add(int segment) {
        if (present.get(segment)) {
            return false;
        }
        present.set(segment);
        size++;
        if (segment == firstMissing) {
            firstMissing = present.nextClearBit(segment);
        }
        return true;
    }

    public boolean contains(int segment) {
        return present.get(segment);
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
