package org.merp.inspect.answer;

import java.util.ArrayList;
import java.util.List;

/** The answer to {@code ended}. */
public final class EndedAnswer extends ListPage {
    public List<EndedRow> flows = new ArrayList<>();

    /** A flow that is over. Its completion time and ratio are null unless all its data arrived. */
    public static final class EndedRow {
        public String id;
        public String name;
        public String outcome;
        public String source;
        public String destination;
        public long sizeBytes;
        public long remainingBytes;
        public Long deadlineNanos;
        public Long completionNanos;
        public Double expansionRatio;
        public String time;
        public long agoNanos;
        public List<String> path;
    }
}
