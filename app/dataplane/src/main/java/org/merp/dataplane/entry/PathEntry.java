package org.merp.dataplane.entry;

import java.util.List;
import org.merp.core.flow.FlowKey;

/** A flow leaves by this port, whatever the route says. */
public final class PathEntry extends FlowEntry {
    private final int port;

    public PathEntry(FlowKey flow, int port) {
        super(flow, List.of(port));
        this.port = port;
    }

    public int port() {
        return port;
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
        return visitor.path(this);
    }
}
