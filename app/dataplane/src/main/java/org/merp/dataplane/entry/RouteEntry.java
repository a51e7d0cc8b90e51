package org.merp.dataplane.entry;

import java.util.List;

/** IPv4 packets to an address, and ARP packets that target it, leave by one of some ports, chosen by their hash. */
public final class RouteEntry extends SwitchEntry {
    private final int destinationIp;
    private final List<Integer> ports;

    /** @param ports in rising order; empty only in a route that was read from a switch that does not tell them */
    public RouteEntry(int destinationIp, List<Integer> ports) {
        super(List.of(destinationIp), List.copyOf(ports));
        this.destinationIp = destinationIp;
        this.ports = List.copyOf(ports);
    }

    public int destinationIp() {
        return destinationIp;
    }

    public List<Integer> ports() {
        return ports;
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
        return visitor.route(this);
    }
}
