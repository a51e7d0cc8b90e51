package org.merp.transport.udp;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import org.merp.transport.Counter;
import org.merp.transport.Endpoint;
import org.merp.transport.Inbox;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.Source;
import org.merp.transport.Transfer;
import org.merp.transport.protocol.TransportSettings;

/**
 * The {@link Endpoint} on UDP. Its methods run on the callers' threads, and pass the work to the
 * {@link EndpointThread}.
 */
public final class UdpEndpoint implements Endpoint {
    private final TransportSettings settings;
    private final EndpointThread loop;
    private final HostLinks links;
    private final SendLoop sendLoop;
    private final List<Listener> listeners = new ArrayList<>();

    /** A transfer keeps at most one thread busy, so the limit on transfers bounds this pool. */
    private final ExecutorService storage = Executors.newCachedThreadPool(
            new ThreadFactoryBuilder().setNameFormat("merp-storage-%d").build());

    private boolean closed;

    private UdpEndpoint(TransportSettings settings, EndpointThread loop) throws IOException {
        this.settings = settings;
        this.loop = loop;
        links = loop.call(() -> new HostLinks(settings));
        sendLoop = loop.call(() -> new SendLoop(loop, settings, links));
    }

    public static Endpoint open(TransportSettings settings, ThreadFactory threads) throws IOException {
        EndpointThread loop = new EndpointThread(threads);
        try {
            return new UdpEndpoint(settings, loop);
        } catch (IOException problem) {
            loop.stop();
            throw problem;
        }
    }

    @Override
    public Transfer send(InetSocketAddress receiver, String name, Source source, Duration deadline) {
        OutboundFlow flow;
        try {
            flow = new OutboundFlow(sendLoop, receiver, name, source, deadline, settings);
        } catch (IllegalArgumentException invalid) {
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
    public synchronized InetSocketAddress listen(InetSocketAddress address, Inbox inbox, ReceiveLimits limits)
            throws IOException {
        checkArgument(!address.isUnresolved(), "unknown host %s", address.getHostString());
        checkState(!closed, "the endpoint is closed");
        return loop.call(() -> {
            ListeningSocket port = new ListeningSocket(loop, new DatagramBatcher(loop, settings.lineRateBps()));
            Listener arrivals =
                    new Listener(loop, port, new SinkResources(loop, storage, inbox), limits, settings, links);
            InetSocketAddress bound = arrivals.listen(address);
            listeners.add(arrivals);
            return bound;
        });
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
            } finally {
                storage.shutdown();
            }
        });
        Uninterruptibles.awaitTerminationUninterruptibly(storage);
        loop.stop();
    }
}
