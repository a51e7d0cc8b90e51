package org.merp.controller.table;

import java.util.List;
import org.merp.core.flow.FlowKey;

/** At a first switch with the fast path: caps on the header's rates, and what to add to its urgency. */
public final class RateEntry extends FlowEntry {
    private final long asrBps;
    private final long esrBps;
    private final int urgencyOffset;

    public RateEntry(FlowKey flow, long asrBps, long esrBps, int urgencyOffset) {
        super(flow, List.of(asrBps, esrBps, urgencyOffset));
        this.asrBps = asrBps;
        this.esrBps = esrBps;
        this.urgencyOffset = urgencyOffset;
    }

    public long asrBps() {
        return asrBps;
    }

    public long esrBps() {
        return esrBps;
    }

    public int urgencyOffset() {
        return urgencyOffset;
    }
}
