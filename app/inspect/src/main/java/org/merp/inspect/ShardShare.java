package org.merp.inspect;

import java.util.ArrayList;
import java.util.List;
import org.merp.inspect.answer.CheckAnswer;
import org.merp.inspect.answer.EndedAnswer;
import org.merp.inspect.answer.EventsAnswer;
import org.merp.inspect.answer.StatsAnswer;

/** What one shard adds to the answer to a query. */
final class ShardShare {
    public String node;

    /** For the queries that show or count flows. */
    public List<SharedFlow> flows = new ArrayList<>();

    // Its own answer, for the query that is of the same name.
    public StatsAnswer stats;
    public EndedAnswer ended;
    public EventsAnswer events;
    public CheckAnswer check;
}
