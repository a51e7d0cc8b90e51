package org.merp.dataplane.entry;

import java.util.List;

/** The port leads to another switch, so nothing that enters by it is copied to the controller. */
public final class TrunkEntry extends SwitchEntry {
    private final int port;

    public TrunkEntry(int port) {
        super(List.of(port), List.of());
        this.port = port;
    }

    public int port() {
        return port;
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
        return visitor.trunk(this);
    }
}
