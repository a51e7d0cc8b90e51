package org.merp.inspect.observed;

import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.merp.core.network.Link;
import org.merp.core.network.Path;
import org.merp.inspect.observed.NetworkEvent.Kind;

/** The latest events. Those of flows are kept apart, so that the moves after a failure cannot push the failure out. */
public final class EventLog {
    public static final int MOST_OF_EACH = 500;

    private final Clock clock;
    private final Deque<NetworkEvent> ofNetwork = new ArrayDeque<>();
    private final Deque<NetworkEvent> ofFlows = new ArrayDeque<>();
    private long count;

    EventLog(Clock clock) {
        this.clock = clock;
    }

    public List<NetworkEvent> newestFirst() {
        List<NetworkEvent> all = new ArrayList<>(ofNetwork);
        all.addAll(ofFlows);
        all.sort(Comparator.comparingLong(event -> -event.number));
        return all;
    }

    void leader(long nowNanos) {
        add(ofNetwork, new NetworkEvent(++count, Kind.NEW_LEADER, nowNanos, clock.instant(), null, null, null));
    }

    void link(Kind kind, Link link, long nowNanos) {
        add(ofNetwork, new NetworkEvent(++count, kind, nowNanos, clock.instant(), link, null, null));
    }

    void flow(Kind kind, ObservedFlow flow, Path path, long nowNanos) {
        add(ofFlows, new NetworkEvent(++count, kind, nowNanos, clock.instant(), null, new ObservedFlow(flow), path));
    }

    private static void add(Deque<NetworkEvent> events, NetworkEvent event) {
        events.add(event);
        if (events.size() > MOST_OF_EACH) {
            events.remove();
        }
    }
}
