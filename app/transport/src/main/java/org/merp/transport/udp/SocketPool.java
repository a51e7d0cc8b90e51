package org.merp.transport.udp;

import io.netty.channel.socket.SocketProtocolFamily;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Future;
import org.merp.transport.wire.Header;

/** Gives each flow a connected socket. Short flows hand theirs on, so that a run of them opens none. */
final class SocketPool {
    private static final int MOST_IDLE = 256;

    /** Short, since a socket keeps the local address that it was connected from. */
    private static final long IDLE_NANOS = 1_000_000_000;

    private static final UdpSocket.Reader NOBODY = new UdpSocket.Reader() {
        @Override
        public boolean read(Header header, ByteBuffer payload, InetSocketAddress from, InetSocketAddress to) {
            return false;
        }

        @Override
        public void readComplete() {}
    };

    private final EndpointThread loop;
    private final Map<InetSocketAddress, Deque<UdpSocket>> idle = new HashMap<>();
    private int idleCount;
    private Future<?> expiry;

    /** Opened ahead of need, to take that time off a flow's start. */
    private UdpSocket spare;

    SocketPool(EndpointThread loop) throws IOException {
        this.loop = loop;
        spare = new UdpSocket(loop, SocketProtocolFamily.INET);
    }

    /** @param local null for any */
    UdpSocket take(InetAddress local, InetSocketAddress receiver, UdpSocket.Reader flow) throws IOException {
        UdpSocket socket =
                local == null && idle.containsKey(receiver) ? idle.get(receiver).pollLast() : null;
        if (socket != null) {
            idleCount--;
            socket.setReader(flow);
            return socket;
        }
        SocketProtocolFamily family = UdpSocket.familyOf(receiver);
        if (spare != null && family == SocketProtocolFamily.INET) {
            socket = spare;
            spare = null;
        } else {
            socket = new UdpSocket(loop, family);
        }
        socket.connect(local, receiver, flow);
        return socket;
    }

    /** Takes one whose flow was confirmed, and for whose ports no controller can have a rule. */
    void keep(InetSocketAddress receiver, UdpSocket socket) {
        if (idleCount == MOST_IDLE) {
            socket.close();
            return;
        }
        socket.setReader(NOBODY);
        idle.computeIfAbsent(receiver, any -> new ArrayDeque<>()).add(socket);
        idleCount++;
        if (expiry == null) {
            expiry = loop.schedule(this::closeIdle, IDLE_NANOS);
        }
    }

    /** The local address that packets to a peer leave from. */
    InetAddress localAddressFor(InetSocketAddress peer) throws IOException {
        UdpSocket socket = take(null, peer, NOBODY);
        InetAddress local = socket.localAddress().getAddress();
        keep(peer, socket);
        return local;
    }

    void replaceSpare() {
        try {
            spare = spare == null ? new UdpSocket(loop, SocketProtocolFamily.INET) : spare;
        } catch (IOException outOfSockets) {
            // The next flow tries again, and reports it.
            spare = null;
        }
    }

    private void closeIdle() {
        expiry = null;
        idle.values().forEach(sockets -> sockets.forEach(UdpSocket::close));
        idle.clear();
        idleCount = 0;
    }
}
