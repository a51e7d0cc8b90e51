package org.merp.dataplane.entry;

import java.util.List;

/** A host is attached here, so this is its flows' first switch. A restarted controller learns the host from it. */
public final class HostEntry extends SwitchEntry {
    private final int ip;
    private final long mac;
    private final int port;

    public HostEntry(int ip, long mac, int port) {
        super(List.of(ip, mac, port), List.of());
        this.ip = ip;
        this.mac = mac;
        this.port = port;
    }

    public int ip() {
        return ip;
    }

    public long mac() {
        return mac;
    }

    public int port() {
        return port;
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
        return visitor.host(this);
    }
}
