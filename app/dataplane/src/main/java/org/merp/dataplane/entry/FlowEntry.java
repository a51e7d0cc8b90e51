package org.merp.dataplane.entry;

import java.util.List;
import org.merp.core.flow.FlowKey;

/** A part of one flow's rule. It is written again well within its {@linkplain #LEASE_SECONDS lease}. */
public abstract class FlowEntry extends SwitchEntry {
    private final FlowKey flow;

    FlowEntry(FlowKey flow, List<Object> action) {
        super(List.of(flow), action);
        this.flow = flow;
    }

    public final FlowKey flow() {
        return flow;
    }
}
