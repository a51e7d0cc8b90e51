package org.merp.control.loop;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Packets of one kind that wait for the controller: so many in all, and a share of that for each port. */
final class BoundedLane<T> {
    static final int PACKETS = 4096;
    static final int SHARE_PACKETS = PACKETS / 8;

    private final ControlCounters counters;
    private final Map<Object, Integer> offeredByPort = new HashMap<>();
    private List<T> waiting = new ArrayList<>();

    BoundedLane(ControlCounters counters) {
        this.counters = counters;
    }

    void offer(T packet, Object port) {
        if (offeredByPort.merge(port, 1, Integer::sum) > SHARE_PACKETS) {
            counters.count(ControlCounter.OVER_SHARE_PACKETS);
        } else if (waiting.size() < PACKETS) {
            waiting.add(packet);
        } else {
            counters.count(ControlCounter.DROPPED_PACKETS);
        }
    }

    /** Removes and returns everything, in order of arrival. */
    List<T> take() {
        List<T> taken = waiting;
        waiting = new ArrayList<>();
        offeredByPort.clear();
        return taken;
    }

    int size() {
        return waiting.size();
    }
}
