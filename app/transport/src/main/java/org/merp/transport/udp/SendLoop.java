package org.merp.transport.udp;

import com.google.common.base.Ticker;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import org.merp.transport.protocol.HostScheduler;
import org.merp.transport.protocol.PathEstimate;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.wire.Header;

/** Drives a host's outgoing flows: it gives each link's {@link HostScheduler} a clock, a timer and sockets. */
final class SendLoop implements HostScheduler.Output<OutboundFlow> {
    /** After this many packets the loop gets a turn to read. */
    private static final int PACKETS_PER_TURN = 256;

    private static final int HANDSHAKERS = 4096;

    /** Short, since a lost packet makes a receiver look like one. */
    private static final Duration HANDSHAKER_MEMORY = Duration.ofSeconds(10);

    private static final int ESTIMATES = 4096;
    private static final Duration ESTIMATE_MEMORY = Duration.ofMinutes(1);

    private final EndpointThread loop;
    private final TransportSettings settings;
    private final HostLinks interfaces;
    private final Map<HostLinks.Link, OutboundLink> links = new HashMap<>();
    private final Cache<InetAddress, PathEstimate> estimates = CacheBuilder.newBuilder()
            .maximumSize(ESTIMATES)
            .expireAfterWrite(ESTIMATE_MEMORY)
            .build();
    private final PathMtuCache paths = new PathMtuCache(Ticker.systemTicker());
    private final Cache<InetSocketAddress, Boolean> handshakers = CacheBuilder.newBuilder()
            .maximumSize(HANDSHAKERS)
            .expireAfterWrite(HANDSHAKER_MEMORY)
            .build();
    private final Set<OutboundFlow> running = new HashSet<>();

    /** Endings wait until the scheduler has returned, because they change its list. */
    private final List<Runnable> endings = new ArrayList<>();

    private final SocketPool sockets;

    private Future<?> timer;
    private long timerNanos = Long.MAX_VALUE;

    /**
     * The loop reads every socket between two runs of the timer, so it has read all that came before the one before.
     */
    private long wokenNanos = System.nanoTime();

    private long readNanos = wokenNanos;
    private boolean pumping;
    private boolean closed;

    SendLoop(EndpointThread loop, TransportSettings settings, HostLinks interfaces) throws IOException {
        this.loop = loop;
        this.settings = settings;
        this.interfaces = interfaces;
        sockets = new SocketPool(loop);
    }

    void start(OutboundFlow flow) {
        if (closed) {
            flow.end(closedFailure());
            return;
        }
        try {
            flow.connect();
        } catch (IOException problem) {
            flow.end(problem);
            return;
        }
        running.add(flow);
        resume(flow);
        flow.onCancel(() -> loop.post(() -> end(flow, new IOException("cancelled"))));
    }

    /** Stops polling a flow's sender. The flow still counts as running. */
    void suspend(OutboundFlow flow) {
        flow.link().scheduler.remove(flow.sender());
        wakeAt(System.nanoTime());
    }

    /** Begins to poll a flow's current sender. */
    void resume(OutboundFlow flow) {
        flow.link().scheduler.add(flow.sender(), flow);
        pumpSoon();
    }

    SocketPool sockets() {
        return sockets;
    }

    EndpointThread loop() {
        return loop;
    }

    OutboundLink linkBetween(InetAddress local, InetAddress remote) {
        HostLinks.Link wanted = interfaces.between(local, remote);
        if (!links.containsKey(wanted)) {
            links.values().removeIf(link -> running.stream().noneMatch(flow -> flow.link() == link));
            links.put(wanted, new OutboundLink(this, PathEstimate.onLink(settings, wanted.rateBps)));
        }
        return links.get(wanted);
    }

    PathEstimate estimateFor(InetAddress receiver) {
        return estimates.asMap().computeIfAbsent(receiver, any -> new PathEstimate());
    }

    PathMtuCache paths() {
        return paths;
    }

    /** The receivers that took a flow only after a SYN, as those do that know no whole flow in one packet. */
    Cache<InetSocketAddress, Boolean> handshakers() {
        return handshakers;
    }

    void close() {
        closed = true;
        List.copyOf(running).forEach(flow -> end(flow, closedFailure()));
    }

    static IOException closedFailure() {
        return new IOException("the endpoint was closed");
    }

    @Override
    public void send(OutboundFlow flow, Header header) {
        try {
            flow.send(header);
        } catch (IOException | RuntimeException problem) {
            endings.add(() -> end(flow, EndpointThread.asIoException(problem)));
        }
    }

    @Override
    public void ended(OutboundFlow flow) {
        endings.add(() -> end(flow, flow.failure()));
    }

    /** Ends a running flow: with success if the failure is null. */
    void end(OutboundFlow flow, IOException failure) {
        if (running.remove(flow)) {
            flow.link().scheduler.remove(flow.sender());
            if (failure != null) {
                // If this packet is lost, the receiver and the controller wait out their idle times.
                flow.abandon();
            }
            flow.end(failure);
            if (!running.isEmpty()) {
                pumpSoon();
            }
        }
    }

    /** Sends what is due, once the loop has read all the sockets that it is reading. */
    void pumpSoon() {
        if (!pumping) {
            pumping = true;
            loop.post(() -> {
                pumping = false;
                pump();
                sockets.replaceSpare();
            });
        }
    }

    private void pump() {
        boolean more = false;
        for (OutboundLink link : links.values()) {
            int sent = 0;
            while (sent < PACKETS_PER_TURN && endings.isEmpty() && link.scheduler.poll(System.nanoTime(), readNanos)) {
                sent++;
            }
            link.batcher.flush();
            more |= sent == PACKETS_PER_TURN;
        }
        endings.forEach(Runnable::run);
        endings.clear();
        for (OutboundLink link : links.values()) {
            wakeAt(more ? System.nanoTime() : link.scheduler.nextNanos());
        }
    }

    /** A timer that is set too early is left alone: a needless poll costs less than moving it on every answer. */
    private void wakeAt(long nanos) {
        if (nanos >= timerNanos || closed) {
            return;
        }
        if (timer != null) {
            timer.cancel(false);
        }
        timerNanos = nanos;
        timer = loop.schedule(this::wake, nanos - System.nanoTime());
    }

    private void wake() {
        timer = null;
        timerNanos = Long.MAX_VALUE;
        readNanos = wokenNanos;
        wokenNanos = System.nanoTime();
        pump();
    }
}
