package org.merp.transport.udp;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import org.merp.transport.Counter;
import org.merp.transport.Duplex;
import org.merp.transport.Endpoint;
import org.merp.transport.Inbox;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.Service;
import org.merp.transport.Source;
import org.merp.transport.Transfer;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.stream.BlockingDuplex;
import org.merp.transport.stream.Conduit;
import org.merp.transport.stream.FlowCarrier;
import org.merp.transport.stream.MessageReader;
import org.merp.transport.stream.OutgoingPiece;
import org.merp.transport.stream.ServiceRunner;
import org.merp.transport.stream.Sessions;
import org.merp.transport.wire.HeaderCodec;

/**
 * The {@link Endpoint} on UDP. Its methods run on the callers' threads, and pass the work to the
 * {@link EndpointThread}.
 */
public final class UdpEndpoint implements Endpoint {
    private final TransportSettings settings;
    private final boolean keyed;
    private final EndpointThread loop;
    private final HostLinks links;
    private final SendLoop sendLoop;
    private final Sessions sessions;
    private final List<Listener> listeners = new ArrayList<>();

    /** The ports that a peer's replies can come to. */
    private final List<InetSocketAddress> ports = new ArrayList<>();

    /** A transfer or a stream keeps at most one thread busy, so the limit on transfers bounds this pool. */
    private final ExecutorService storage = Executors.newCachedThreadPool(
            new ThreadFactoryBuilder().setNameFormat("merp-storage-%d").build());

    private boolean closed;

    private UdpEndpoint(TransportSettings settings, Optional<byte[]> key, EndpointThread loop) throws IOException {
        this.settings = settings;
        this.loop = loop;
        keyed = key.isPresent();
        links = loop.call(() -> new HostLinks(settings));
        sendLoop = loop.call(() -> new SendLoop(loop, settings, links));
        sessions = new Sessions(new Carrier(), key, settings.peerTimeoutNanos());
    }

    public static Endpoint open(TransportSettings settings, Optional<byte[]> key, ThreadFactory threads)
            throws IOException {
        EndpointThread loop = new EndpointThread(threads);
        try {
            return new UdpEndpoint(settings, key, loop);
        } catch (IOException problem) {
            loop.stop();
            throw problem;
        }
    }

    /** The endpoint's thread, for code that handles conduits itself. */
    public EventLoop thread() {
        return loop.thread();
    }

    /** Use it only on {@link #thread}. */
    public Sessions sessions() {
        return sessions;
    }

    @Override
    public Transfer send(InetSocketAddress receiver, String name, Source source, Duration deadline) {
        OutboundFlow flow;
        try {
            checkState(!keyed, "an endpoint with a key carries only requests and streams");
            flow = new OutboundFlow(
                    sendLoop, receiver, name.getBytes(StandardCharsets.UTF_8), source, deadline, settings);
        } catch (IllegalArgumentException | IllegalStateException invalid) {
            try {
                source.close();
            } catch (IOException problem) {
                invalid.addSuppressed(problem);
            }
            throw invalid;
        }
        if (!loop.post(() -> sendLoop.start(flow))) {
            flow.end(SendLoop.closedFailure());
        }
        return flow;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It only passes a cancellation on.
    public CompletableFuture<byte[]> request(InetSocketAddress server, String name, byte[] request, Duration deadline) {
        checkStream(server, name);
        BlockingDuplex.checkDeadline(deadline);
        checkArgument(
                request.length <= Service.MOST_MESSAGE_BYTES,
                "a request has at most %s bytes",
                Service.MOST_MESSAGE_BYTES);
        CompletableFuture<byte[]> reply = new CompletableFuture<>();
        boolean posted = loop.post(() -> {
            Conduit conduit = sessions.connect(server, name, true);
            MessageReader.read(conduit, reply);
            MessageReader.write(conduit, request, deadline);
            reply.exceptionally(failure -> {
                loop.post(() -> conduit.reset("the request was given up"));
                return null;
            });
        });
        return posted ? reply : CompletableFuture.failedFuture(SendLoop.closedFailure());
    }

    @Override
    public Duplex connect(InetSocketAddress server, String name) {
        checkStream(server, name);
        BlockingDuplex stream = new BlockingDuplex(loop::post, server, name);
        boolean posted = loop.post(() -> {
            stream.attach(sessions.connect(server, name, false));
            // After any write that is already waiting, so that the two share a packet.
            loop.post(stream::writable);
        });
        if (!posted) {
            stream.failed(SendLoop.closedFailure());
        }
        return stream;
    }

    @Override
    public InetSocketAddress listen(InetSocketAddress address, Inbox inbox, ReceiveLimits limits) throws IOException {
        return listenFor(address, new SinkResources(loop, storage, inbox), null, limits);
    }

    @Override
    public InetSocketAddress listen(InetSocketAddress address, Inbox inbox, Service service, ReceiveLimits limits)
            throws IOException {
        Consumer<Conduit> acceptor = new ServiceRunner(service, storage, limits.transfers());
        return listenFor(address, new SinkResources(loop, storage, inbox), acceptor, limits);
    }

    /** Takes only streams, and hands each to an acceptor on {@link #thread}. */
    public InetSocketAddress listenForConduits(
            InetSocketAddress address, Consumer<Conduit> acceptor, ReceiveLimits limits) throws IOException {
        return listenFor(address, null, acceptor, limits);
    }

    @Override
    public long count(Counter counter) {
        return loop.total(counter);
    }

    @Override
    public synchronized void close() {
        checkState(!loop.thread().inEventLoop(), "an endpoint cannot be closed from its own thread");
        if (closed) {
            return;
        }
        closed = true;
        // The loop outlives the storage threads, so that a transfer that is being committed is still confirmed.
        loop.post(() -> {
            try {
                sendLoop.close();
                listeners.forEach(Listener::close);
                sessions.close(SendLoop.closedFailure());
            } finally {
                storage.shutdown();
            }
        });
        Uninterruptibles.awaitTerminationUninterruptibly(storage);
        loop.stop();
    }

    private synchronized InetSocketAddress listenFor(
            InetSocketAddress address, SinkResources sinks, Consumer<Conduit> acceptor, ReceiveLimits limits)
            throws IOException {
        checkArgument(!address.isUnresolved(), "unknown host %s", address.getHostString());
        checkState(!closed, "the endpoint is closed");
        return loop.call(() -> bind(address, new Admission(sinks, sessions, acceptor, keyed), limits));
    }

    private InetSocketAddress bind(InetSocketAddress address, Admission admission, ReceiveLimits limits)
            throws IOException {
        ListeningSocket port = new ListeningSocket(loop, new DatagramBatcher(loop, settings.lineRateBps()));
        Listener arrivals = new Listener(loop, port, admission, limits, settings, links);
        InetSocketAddress bound = arrivals.listen(address);
        listeners.add(arrivals);
        ports.add(new InetSocketAddress(address.getAddress(), bound.getPort()));
        return bound;
    }

    private static void checkStream(InetSocketAddress server, String name) {
        checkArgument(!server.isUnresolved(), "unknown host %s", server.getHostString());
        checkArgument(
                name.getBytes(StandardCharsets.UTF_8).length <= HeaderCodec.MAX_NAME_BYTES,
                "a name has at most %s bytes of UTF-8",
                HeaderCodec.MAX_NAME_BYTES);
    }

    private final class Carrier implements FlowCarrier {
        @Override
        public Sending send(InetSocketAddress to, OutgoingPiece piece) {
            OutboundFlow flow = new OutboundFlow(sendLoop, to, piece.name(), piece, piece.deadline, settings);
            sendLoop.start(flow);
            return flow;
        }

        /** One that listens already, so that all incoming flows share a scheduler, or else a new one. */
        @Override
        public InetSocketAddress returnAddress(InetSocketAddress peer) throws IOException {
            InetAddress local = sendLoop.sockets().localAddressFor(peer);
            for (InetSocketAddress port : ports) {
                InetAddress bound = port.getAddress();
                boolean fits = bound.isAnyLocalAddress()
                        || bound.equals(local)
                        || (bound.isLoopbackAddress() && local.isLoopbackAddress());
                if (fits && bound.getClass() == local.getClass()) {
                    return port;
                }
            }
            return bind(
                    new InetSocketAddress(local, 0),
                    new Admission(null, sessions, null, keyed),
                    ReceiveLimits.defaults());
        }

        @Override
        public void post(Runnable task) {
            loop.post(task);
        }

        @Override
        public Future<?> schedule(Runnable task, long delayNanos) {
            return loop.schedule(task, delayNanos);
        }
    }
}
