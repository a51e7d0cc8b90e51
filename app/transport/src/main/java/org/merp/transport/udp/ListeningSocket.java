package org.merp.transport.udp;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.merp.core.flow.Priority;
import org.merp.transport.wire.Header;

/**
 * A listening port, which answers from the address that a packet was sent to. On a wildcard socket the kernel would
 * pick the source by its routes, and the sender would drop the answer. So each local address gets a socket, and a
 * link-local address gets one for each interface that has it.
 *
 * <p>With epoll the wildcard socket names an IPv4 packet's destination, and that address gets its socket then. Other
 * addresses get theirs from the host's list. A packet that still comes to the wildcard socket is the sign of a new
 * address: the list is read again, and the packet is left for its sender to repeat.
 */
final class ListeningSocket implements UdpSocket.Reader {
    /** Of each kind: named by a packet, and listed. */
    private static final int MAX_ADDRESSES = 256;

    private static final long SCAN_GAP_NANOS = 100_000_000;

    private final EndpointThread loop;
    private final DatagramBatcher batcher;
    private final Map<ScopedAddress, UdpSocket> named = new HashMap<>();
    private final Map<ScopedAddress, UdpSocket> listed = new HashMap<>();
    private UdpSocket main;
    private UdpSocket.Reader reader;
    private boolean wildcard;
    private boolean ipv6;
    private long nextScanNanos = System.nanoTime();
    private boolean scanFoundMore;

    ListeningSocket(EndpointThread loop, DatagramBatcher batcher) {
        this.loop = loop;
        this.batcher = batcher;
    }

    InetSocketAddress bind(InetSocketAddress address, UdpSocket.Reader packets) throws IOException {
        reader = packets;
        wildcard = address.getAddress().isAnyLocalAddress();
        ipv6 = address.getAddress() instanceof Inet6Address;
        main = new UdpSocket(loop, UdpSocket.familyOf(address));
        main.bind(address, wildcard ? this : reader);
        if (wildcard) {
            scan();
        }
        return main.localAddress();
    }

    /** Takes what comes to the wildcard socket. */
    @Override
    public boolean read(Header packet, ByteBuffer payload, InetSocketAddress from, InetSocketAddress to) {
        if (to.getAddress().isAnyLocalAddress()) {
            if (System.nanoTime() - nextScanNanos >= 0) {
                scanFoundMore = scan();
                nextScanNanos = System.nanoTime() + SCAN_GAP_NANOS;
            }
            if (scanFoundMore) {
                return false;
            }
        }
        return reader.read(packet, payload, from, to);
    }

    @Override
    public void readComplete() {
        reader.readComplete();
    }

    /** Queues an answer until the next {@link #flush}. */
    void answer(Header answer, InetSocketAddress from, InetSocketAddress to) {
        batcher.payload(socketAt(from.getAddress()), to, Priority.HIGH.dscp(), 0);
        batcher.add(answer);
    }

    void suit(long lineRateBps) {
        batcher.suit(lineRateBps);
    }

    void flush() {
        batcher.flush();
    }

    private UdpSocket socketAt(InetAddress address) {
        if (!wildcard || address.isAnyLocalAddress()) {
            return main;
        }
        ScopedAddress local = new ScopedAddress(address);
        if (address instanceof Inet6Address || !UdpSocket.revealsIpv4Destinations()) {
            return listed.getOrDefault(local, main);
        }
        UdpSocket socket = named.size() < MAX_ADDRESSES ? named.computeIfAbsent(local, this::open) : named.get(local);
        return socket == null ? main : socket;
    }

    /** Makes the sockets match the host's list of addresses. Returns whether it opened any. */
    private boolean scan() {
        Set<ScopedAddress> present;
        try {
            present = LocalAddresses.unrevealed(ipv6);
        } catch (IOException unlisted) {
            // The wildcard socket goes on serving, and its next packet causes another try.
            return false;
        }
        for (ScopedAddress local : Set.copyOf(listed.keySet())) {
            if (!present.contains(local)) {
                listed.remove(local).close();
            }
        }
        int before = listed.size();
        for (ScopedAddress local : present) {
            if (listed.size() < MAX_ADDRESSES) {
                listed.computeIfAbsent(local, this::open);
            }
        }
        return listed.size() > before;
    }

    /**
     * Null if the address cannot be bound, as while IPv6 checks it for duplicates. The port is shared only for this
     * moment, so that a second receiver on it still fails to start.
     */
    private UdpSocket open(ScopedAddress local) {
        InetSocketAddress address =
                new InetSocketAddress(local.address(), main.localAddress().getPort());
        main.sharePort(true);
        try {
            UdpSocket socket = new UdpSocket(loop, UdpSocket.familyOf(address));
            socket.sharePort(true);
            socket.bind(address, reader);
            socket.sharePort(false);
            return socket;
        } catch (IOException cannotBind) {
            return null;
        } finally {
            main.sharePort(false);
        }
    }
}
