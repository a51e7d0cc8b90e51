package org.merp.testbed.onos;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.io.Closer;
import com.google.common.primitives.Ints;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.OnosUrl;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.testbed.sandbox.SandboxSockets;
import org.merp.testbed.sandbox.TcpRelay;

/**
 * The control connections between ONOS and a sandbox's switches, and nothing else. ONOS calls a P4 switch at a port
 * that only ONOS's nodes may use. An OpenFlow switch calls each node, so nothing listens outside the sandbox.
 */
final class ControlTunnels implements Closeable {
    private static final String OPENFLOW = "org.onosproject.openflow.controller.impl.OpenFlowControllerImpl";

    private final OnosRest onos;
    private final SandboxPlan plan;
    private final List<TcpRelay> relays = new ArrayList<>();
    private final Closer opened = Closer.create();
    private boolean closed;
    private String advice = "";

    ControlTunnels(OnosRest onos, SandboxPlan plan) {
        this.onos = onos;
        this.plan = plan;
    }

    /** Returns where ONOS finds each P4 switch. No connection gets through before {@link #start}. */
    Map<String, InetSocketAddress> open(SandboxSockets sockets) throws IOException {
        if (plan.speaksP4Runtime()) {
            return openInwards(sockets, CallbackAddress.of(onos));
        }
        openOutwards(sockets, openFlowPort());
        return Map.of();
    }

    void start() {
        relays.forEach(TcpRelay::start);
    }

    /** What to check if the switches do not turn up. */
    String advice() {
        return advice;
    }

    /** Has it closed with the passage. */
    synchronized <T extends Closeable> T keep(T resource) throws IOException {
        if (closed) {
            resource.close();
            throw new ClosedChannelException();
        }
        return opened.register(resource);
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        opened.close();
    }

    private Map<String, InetSocketAddress> openInwards(SandboxSockets sockets, CallbackAddress reach)
            throws IOException {
        advice = "ONOS must be able to connect to " + reach.listenAddress().getHostAddress() + ", on any port";
        Map<String, InetSocketAddress> addresses = new HashMap<>();
        for (String name : plan.switches()) {
            ServerSocketChannel listener = keep(ServerSocketChannel.open());
            listener.bind(new InetSocketAddress(reach.listenAddress(), 0));
            InetSocketAddress target = SandboxSockets.loopback(plan.p4RuntimePort(name));
            TcpRelay relay = keep(new TcpRelay(listener, reach::admits, sockets::socket, target));
            relays.add(relay);
            addresses.put(name, relay.address());
        }
        return addresses;
    }

    private void openOutwards(SandboxSockets sockets, int port) throws IOException {
        advice = "ONOS must take OpenFlow connections on port " + port + " of its URL's host";
        for (OnosUrl node : onos.nodes()) {
            ServerSocketChannel listener = sockets.listen(plan.controllerPort() + relays.size());
            InetSocketAddress target = new InetSocketAddress(node.host(), port);
            relays.add(keep(new TcpRelay(listener, caller -> true, SocketChannel::open, target)));
        }
    }

    /** The last of those that ONOS listens on, which are 6633 and 6653 unless it was told otherwise. */
    private int openFlowPort() throws IOException {
        String ports = onos.get("/v1/configuration/" + OPENFLOW)
                .path(OPENFLOW)
                .path("openflowPorts")
                .asText();
        Integer port =
                Ints.tryParse(Iterables.getLast(Splitter.on(',').trimResults().split(ports)));
        return port == null ? SandboxPlan.OPENFLOW_PORT : port;
    }
}
