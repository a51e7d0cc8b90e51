package org.merp.sim.segment;

import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;

/** The segments that a flow's receiver has. It tells the run of each new one, and of the last. */
public final class ReceivedSegments {
    private final Run run;
    private final SimFlow flow;
    private final Segments segments;
    private final SegmentSet present;

    public ReceivedSegments(Run run, SimFlow flow, Segments segments) {
        this.run = run;
        this.flow = flow;
        this.segments = segments;
        present = new SegmentSet(segments.count());
    }

    /** Returns whether the segment is new. */
    public boolean add(int segment) {
        if (!present.add(segment)) {
            return false;
        }
        run.deliver(flow, segments.wireBytes(segment) - segments.headerBytes());
        if (present.isComplete()) {
            run.complete(flow);
        }
        return true;
    }

    public boolean contains(int segment) {
        return present.contains(segment);
    }

    public int firstMissing() {
        return present.firstMissing();
    }

    public int size() {
        return present.size();
    }

    public int missing() {
        return segments.count() - present.size();
    }
}
