package org.merp.transport.udp;

import java.util.LinkedHashMap;
import java.util.Map;

/** A table of bounded size, which makes room by forgetting the flow that was looked up least recently. */
final class RecentFlows<V> {
    static final int CAPACITY = 16_384;

    private final Map<InboundFlowKey, V> flows = new LinkedHashMap<>(16, 0.75f, true);

    /** Null for a flow that is not in the table. */
    V get(InboundFlowKey id) {
        return flows.get(id);
    }

    void add(InboundFlowKey id, V value) {
        flows.putIfAbsent(id, value);
        if (flows.size() > CAPACITY) {
            flows.remove(flows.keySet().iterator().next());
        }
    }

    V remove(InboundFlowKey id) {
        return flows.remove(id);
    }
}
