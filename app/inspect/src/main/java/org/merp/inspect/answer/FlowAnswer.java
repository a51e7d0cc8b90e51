package org.merp.inspect.answer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;

/** The answer for one flow. */
public final class FlowAnswer extends FlowRow {
    public List<Hop> hops = new ArrayList<>();
    public Blocker blocker;
    public String why;

    /** The flow's place in one link's queue, counted from 1. */
    public static final class Hop extends MeasuredLink {
        public int flows;
        public int place;
        public String rank;
        public long virtualDeadlineNanos;
        public Double expansionRatio;
        public FlowRef ahead;
    }

    /** The flow that a waiting one waits for, and where. */
    public static final class Blocker extends FlowRef {
        @JsonUnwrapped
        public LinkRef link;
    }
}
