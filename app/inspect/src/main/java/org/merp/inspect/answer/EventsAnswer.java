package org.merp.inspect.answer;

import java.util.ArrayList;
import java.util.List;

/** The answer to {@code events}. */
public final class EventsAnswer extends ListPage {
    public List<EventRow> events = new ArrayList<>();

    /** One thing that happened, with the flow's id or the link that it happened to. */
    public static final class EventRow {
        public long number;
        public String kind;
        public String time;
        public long agoNanos;
        public String text;
        public String flow;
        public LinkRef link;
    }
}
