package org.merp.dataplane.entry;

import java.util.List;
import java.util.OptionalInt;
import org.merp.core.flow.FlowKey;

/** At a first switch with the fast path: caps on the header's rates, and perhaps an urgency to replace the sender's. */
public final class RateEntry extends FlowEntry {
    private final long asrBps;
    private final long esrBps;
    private final OptionalInt urgency;

    public RateEntry(FlowKey flow, long asrBps, long esrBps, OptionalInt urgency) {
        super(flow, List.of(asrBps, esrBps, urgency));
        this.urgency = urgency;
        this.asrBps = asrBps;
        this.esrBps = esrBps;
    }

    public long asrBps() {
        return asrBps;
    }

    public long esrBps() {
        return esrBps;
    }

    public OptionalInt urgency() {
        return urgency;
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
        return visitor.rate(this);
    }
}
