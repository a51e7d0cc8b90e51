package org.merp.transport.udp;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.merp.core.flow.Priority;
import org.merp.transport.wire.Header;

/**
 * A listening port, which answers from the address that a packet was sent to. On a wildcard socket the kernel would
 * pick the source by its routes, and the sender would drop the answer. So each local address in use gets a socket.
 */
final class Port {
    private static final int MAX_ADDRESSES = 256;

    private final Loop loop;
    private final Outbox outbox;
    private final Map<InetAddress, UdpSocket> byAddress = new HashMap<>();
    private UdpSocket main;
    private UdpSocket.Reader reader;
    private boolean wildcard;

    Port(Loop loop, Outbox outbox) {
        this.loop = loop;
        this.outbox = outbox;
    }

    InetSocketAddress bind(InetSocketAddress address, UdpSocket.Reader packets) throws IOException {
        reader = packets;
        wildcard = address.getAddress().isAnyLocalAddress();
        main = new UdpSocket(loop, UdpSocket.familyOf(address));
        main.bind(address, reader);
        if (wildcard && !UdpSocket.revealsDestination(address)) {
            for (NetworkInterface device : Collections.list(NetworkInterface.getNetworkInterfaces())) {
                device.inetAddresses()
                        .filter(local -> local.getAddress().length
                                <= address.getAddress().getAddress().length)
                        .forEach(this::socketAt);
            }
        }
        return main.localAddress();
    }

    /** Queues an answer until the next {@link #flush}. */
    void answer(Header answer, InetSocketAddress from, InetSocketAddress to) {
        outbox.payload(socketAt(from.getAddress()), to, Priority.HIGH.dscp(), 0);
        outbox.add(answer);
    }

    void flush() {
        outbox.flush();
    }

    private UdpSocket socketAt(InetAddress local) {
        if (!wildcard || local.isAnyLocalAddress()) {
            return main;
        }
        return byAddress.size() < MAX_ADDRESSES
                ? byAddress.computeIfAbsent(local, this::open)
                : byAddress.getOrDefault(local, main);
    }

    /** The port is shared only for this moment, so that a second receiver on it still fails to start. */
    private UdpSocket open(InetAddress local) {
        InetSocketAddress address =
                new InetSocketAddress(local, main.localAddress().getPort());
        main.sharePort(true);
        try {
            UdpSocket socket = new UdpSocket(loop, UdpSocket.familyOf(address));
            socket.sharePort(true);
            socket.bind(address, reader);
            socket.sharePort(false);
            return socket;
        } catch (IOException cannotBind) {
            return main;
        } finally {
            main.sharePort(false);
        }
    }
}
