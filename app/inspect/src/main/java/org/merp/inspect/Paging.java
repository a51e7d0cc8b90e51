package org.merp.inspect;

import java.util.List;
import org.merp.inspect.answer.ListPage;

/** The part of a long list that a query's {@code offset} and {@code limit} choose. */
final class Paging {
    private final int offset;
    private final int limit;

    Paging(Query query, int defaultLimit, int mostLimit) {
        offset = query.number("offset", 0, Integer.MAX_VALUE);
        limit = query.number("limit", defaultLimit, mostLimit);
    }

    /** Returns that part, and says in the answer where it lies. */
    /** The place after the page's last. */
    long end() {
        return (long) offset + limit;
    }

    <T> List<T> cut(List<T> all, ListPage answer) {
        answer.total = all.size();
        answer.offset = offset;
        int from = Math.min(offset, all.size());
        return all.subList(from, Math.min(all.size(), from + limit));
    }
}
