package org.merp.transport;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.udp.UdpEndpoint;

/**
 * A host's end of MERP: it sends any number of flows over one link, most urgent first, and receives on any port that it
 * listens to. Open one for each host. Thread-safe.
 */
public interface Endpoint extends AutoCloseable {
    static Endpoint open(TransportSettings settings) throws IOException {
        return open(settings, task -> new Thread(task, "merp-endpoint"));
    }

    /** Takes one thread from the factory. That thread opens every socket and handles every packet. */
    static Endpoint open(TransportSettings settings, ThreadFactory threads) throws IOException {
        return UdpEndpoint.open(settings, Optional.empty(), threads);
    }

    /** One that carries only requests and streams, to and from endpoints with the same key. */
    static Endpoint open(TransportSettings settings, SharedKey key) throws IOException {
        return open(settings, key, task -> new Thread(task, "merp-endpoint"));
    }

    static Endpoint open(TransportSettings settings, SharedKey key, ThreadFactory threads) throws IOException {
        return UdpEndpoint.open(settings, Optional.of(key.secret()), threads);
    }

    /** Sends a flow with no deadline. */
    default Transfer send(InetSocketAddress receiver, String name, Source source) {
        return send(receiver, name, source, Duration.ZERO);
    }

    /**
     * Starts a flow, from a UDP port that no other running flow has, and returns at once. The source is closed when the
     * flow ends, or if this throws.
     *
     * @param name at most 255 bytes of UTF-8
     * @param deadline counted from now, at most an hour; zero for none. A flow that can no longer meet it fails with a
     * {@link DeadlineException}.
     * @throws IllegalArgumentException if the address is unresolved, or the name, size or deadline is out of range
     * @throws IllegalStateException if the endpoint has a key, which a bare flow would go without
     */
    Transfer send(InetSocketAddress receiver, String name, Source source, Duration deadline);

    /**
     * Receives flows on a UDP port until the endpoint is closed.
     *
     * @param address port 0 picks a free port
     * @return the address that was bound
     */
    InetSocketAddress listen(InetSocketAddress address, Inbox inbox, ReceiveLimits limits) throws IOException;

    /** The same, and the port also takes requests and streams. With a key it takes only those. */
    default InetSocketAddress listen(InetSocketAddress address, Inbox inbox, Service service, ReceiveLimits limits)
            throws IOException {
        throw new UnsupportedOperationException();
    }

    /** Takes only requests and streams, within the default limits. */
    default InetSocketAddress listen(InetSocketAddress address, Service service) throws IOException {
        Inbox none = (sender, name, sizeBytes) -> {
            throw new IOException("this port takes no flows");
        };
        return listen(address, none, service, ReceiveLimits.defaults());
    }

    /** Sends a request with no deadline. */
    default CompletableFuture<byte[]> request(InetSocketAddress server, String name, byte[] request) {
        return request(server, name, request, Duration.ZERO);
    }

    /**
     * Sends a request to a {@link Service}, which gets it at most once. The result is its reply, or an
     * {@link IOException}. Dependent actions may run on the endpoint's thread, so they must not block.
     *
     * @param request not to be changed until the result has come
     * @param deadline for the request's way there, as in {@link #send}
     */
    default CompletableFuture<byte[]> request(
            InetSocketAddress server, String name, byte[] request, Duration deadline) {
        throw new UnsupportedOperationException();
    }

    /** Opens a stream to a {@link Service}, and returns at once. A failure shows when the stream is used. */
    default Duplex connect(InetSocketAddress server, String name) {
        throw new UnsupportedOperationException();
    }

    /** A total since the endpoint was opened. */
    long count(Counter counter);

    /**
     * Fails the running transfers, and waits until every sink is committed or aborted. Do not call it from a source, a
     * sink or an action on a transfer's result.
     */
    @Override
    void close();
}
