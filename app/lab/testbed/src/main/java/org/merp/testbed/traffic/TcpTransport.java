package org.merp.testbed.traffic;

import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The kernel's TCP, with one connection for each flow and no bytes but the flow's own. */
public final class TcpTransport implements TraceTransport {
    private final Map<String, TcpHost> hosts = new HashMap<>();
    private final Map<String, InetSocketAddress> listeners = new HashMap<>();

    /** Returns once every host listens. */
    public TcpTransport(List<EmulatedHost> stations) {
        Map<SocketAddress, FlowDelivery> connecting = new ConcurrentHashMap<>();
        for (EmulatedHost station : stations) {
            TcpHost host = new TcpHost(station.address(), connecting);
            hosts.put(station.name(), host);
            listeners.put(station.name(), host.start(station.threads()));
        }
    }

    @Override
    public void start(FlowDelivery delivery) {
        hosts.get(delivery.order().src())
                .send(delivery, listeners.get(delivery.order().dst()));
    }
}
