package org.merp.control.loop;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Packets of one kind that wait for the controller: so many in all, and a share of that for each port. */
final class Lane<T> {
    static final int PACKETS = 4096;
    static final int SHARE_PACKETS = PACKETS / 8;

    private final Tally tally;
    private final Map<Object, Integer> offeredByPort = new HashMap<>();
    private List<T> waiting = new ArrayList<>();

    Lane(Tally tally) {
        this.tally = tally;
    }

    void offer(T packet, Object port) {
        if (offeredByPort.merge(port, 1, Integer::sum) > SHARE_PACKETS) {
            tally.count(Counter.OVER_SHARE_PACKETS);
        } else if (waiting.size() < PACKETS) {
            waiting.add(packet);
        } else {
            tally.count(Counter.DROPPED_PACKETS);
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
