package org.merp.inspect.answer;

import java.util.ArrayList;
import java.util.List;

/** The answer to {@code links}. */
public final class LinksAnswer extends ListPage {
    public List<LinkRow> links = new ArrayList<>();

    /** A link, and the head of its queue. */
    public static final class LinkRow extends MeasuredLink {
        public int flows;
        public long backlogBytes;
        public long drainNanos;
        public Double worstRatio;
        public List<QueuedFlow> queue = new ArrayList<>();
    }

    /** A flow's turn on a link, counted from now. */
    public static final class QueuedFlow extends FlowRef {
        public long startNanos;
        public long virtualDeadlineNanos;
        public Double expansionRatio;
    }
}
