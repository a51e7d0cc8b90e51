package org.merp.inspect.observed;

import java.time.Instant;
import org.merp.core.network.Link;
import org.merp.core.network.Path;

/** One thing that happened. The fields that its kind has no use for are null. */
public final class NetworkEvent {
    /** What happened. */
    public enum Kind {
        NEW_LEADER,
        LINK_DOWN,
        LINK_UP,
        FLOW_MOVED,
        FLOW_DEMOTED,
        FLOW_GIVEN_UP
    }

    /** Events count from 1. */
    public final long number;

    public final Kind kind;
    public final long atNanos;
    public final Instant time;

    /** One direction of the cable. */
    public final Link link;

    /** As it was just before. */
    public final ObservedFlow flow;

    /** Where the flow has moved to. */
    public final Path path;

    NetworkEvent(long number, Kind kind, long atNanos, Instant time, Link link, ObservedFlow flow, Path path) {
        this.number = number;
        this.kind = kind;
        this.atNanos = atNanos;
        this.time = time;
        this.link = link;
        this.flow = flow;
        this.path = path;
    }
}
