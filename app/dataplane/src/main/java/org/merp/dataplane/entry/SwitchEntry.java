package org.merp.dataplane.entry;

import java.util.List;

/**
 * One thing that a switch holds, in terms that fit any kind of switch.
 */
public abstract class SwitchEntry {
    /** How long a switch that can time entries out keeps a {@link FlowEntry} that is not written again. */
    public static final int LEASE_SECONDS = 4;

    /** Something to make of every kind of entry. A new kind does not compile until each translation handles it. */
    public interface Visitor<T> {
        T trunk(TrunkEntry trunk);

        T host(HostEntry host);

        T route(RouteEntry route);

        T path(PathEntry path);

        T rate(RateEntry rate);

        T queue(QueueEntry queue);
    }

    private final List<Object> key;
    private final List<Object> action;

    SwitchEntry(List<Object> match, List<Object> action) {
        this.key = List.of(getClass().getSimpleName(), match);
        this.action = action;
    }

    public abstract <T> T accept(Visitor<T> visitor);

    /** What the entry matches. A switch holds one entry for a key. */
    public final Object key() {
        return key;
    }

    @Override
    @SuppressWarnings("PatternMatchingInstanceof") // Not in Java 11.
    public final boolean equals(Object other) {
        return other instanceof SwitchEntry
                && key.equals(((SwitchEntry) other).key)
                && action.equals(((SwitchEntry) other).action);
    }

    @Override
    public final int hashCode() {
        return key.hashCode();
    }

    @Override
    public final String toString() {
        return key + " -> " + action;
    }
}
