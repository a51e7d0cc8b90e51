package org.merp.dataplane.entry;

import java.util.List;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;

/** At a first switch without the fast path: the flow's data is policed, and gets a queue's DSCP. */
public final class QueueEntry extends FlowEntry {
    private final Priority queue;
    private final long meterBps;

    public QueueEntry(FlowKey flow, Priority queue, long meterBps) {
        super(flow, List.of(queue, meterBps));
        this.queue = queue;
        this.meterBps = meterBps;
    }

    public Priority queue() {
        return queue;
    }

    public long meterBps() {
        return meterBps;
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
        return visitor.queue(this);
    }
}
