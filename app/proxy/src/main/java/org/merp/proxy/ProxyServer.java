package org.merp.proxy;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import org.merp.transport.Endpoint;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.stream.Conduit;
import org.merp.transport.udp.UdpEndpoint;

/** One host's proxy. All of it runs on its endpoint's thread, so the host's programs share one scheduler. */
@SuppressWarnings("FutureReturnValueIgnored") // Registering on the loop's own thread ends at once.
public final class ProxyServer implements AutoCloseable {
    private static final int BACKLOG = 4096;
    private static final int RESOLVERS = 8;

    private final UdpEndpoint endpoint;
    private final ProxyLog log;
    private final ExecutorService resolver = Executors.newFixedThreadPool(
            RESOLVERS,
            new ThreadFactoryBuilder()
                    .setNameFormat("merp-resolver-%d")
                    .setDaemon(true)
                    .build());
    private final List<InetSocketAddress> forwards = new ArrayList<>();
    private InetSocketAddress peers;
    private Optional<InetSocketAddress> listening = Optional.empty();

    private ProxyServer(UdpEndpoint endpoint, ProxyLog log) {
        this.endpoint = endpoint;
        this.log = log;
    }

    /**
     * Returns once it listens.
     *
     * @param threads gives the one that opens every socket
     * @param lines told of what a user should know, on that thread
     */
    public static ProxyServer start(ProxySettings settings, ThreadFactory threads, Consumer<String> lines)
            throws IOException {
        Endpoint endpoint = settings.key().isPresent()
                ? Endpoint.open(settings.transport(), settings.key().get(), threads)
                : Endpoint.open(settings.transport(), threads);
        ProxyServer proxy = new ProxyServer((UdpEndpoint) endpoint, new ProxyLog(lines));
        try {
            proxy.listen(settings);
            return proxy;
        } catch (IOException | RuntimeException failure) {
            proxy.close();
            throw failure;
        }
    }

    /** Where it meets its peers. */
    public InetSocketAddress peers() {
        return peers;
    }

    /** Where programs reach it as an HTTP proxy. */
    public Optional<InetSocketAddress> listening() {
        return listening;
    }

    /** In the order of the settings. */
    public List<InetSocketAddress> forwards() {
        return List.copyOf(forwards);
    }

    public long count(ProxyCounter counter) {
        return log.total(counter);
    }

    /** How many streams are open, and then how many bytes they hold. */
    public List<Long> load() {
        return endpoint.thread()
                .submit(() -> List.of(
                        (long) endpoint.sessions().streams(),
                        endpoint.sessions().heldBytes()))
                .syncUninterruptibly()
                .getNow();
    }

    /** Cuts the connections that are open. */
    @Override
    public void close() {
        resolver.shutdownNow();
        endpoint.close();
    }

    private void listen(ProxySettings settings) throws IOException {
        try {
            peers = endpoint.listenForConduits(
                    settings.peers(), stream -> serve(settings, stream), ReceiveLimits.defaults());
        } catch (IOException failure) {
            throw cannotListen(settings.peers(), "UDP", failure);
        }
        Dialler dialler = new PeerDialler(endpoint, peers.getPort(), resolver, log);
        if (settings.listen().isPresent()) {
            listening = Optional.of(accept(settings.listen().get(), client -> HttpRelay.serve(client, dialler, log)));
        }
        for (Map.Entry<InetSocketAddress, HostAndPort> forward :
                settings.forwards().entrySet()) {
            forwards.add(
                    accept(forward.getKey(), client -> HttpRelay.forward(client, forward.getValue(), dialler, log)));
        }
    }

    private void serve(ProxySettings settings, Conduit stream) {
        Channel front = new ConduitChannel(stream);
        HttpRelay.serve(front, new LocalDialler(endpoint.thread(), settings, stream, log), log);
        endpoint.thread().register(front);
    }

    /** Only this host's programs are served, on whichever address. Anyone else would have an open relay. */
    private InetSocketAddress accept(InetSocketAddress address, Consumer<Channel> handler) throws IOException {
        ServerBootstrap server = new ServerBootstrap()
                .group(endpoint.thread())
                .channelFactory(
                        () -> Epoll.isAvailable() ? new EpollServerSocketChannel() : new NioServerSocketChannel())
                .option(ChannelOption.SO_BACKLOG, BACKLOG)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel client) {
                        if (LocalDialler.isOwn(client.remoteAddress().getAddress())) {
                            handler.accept(client);
                        } else {
                            log.count(ProxyCounter.REFUSED);
                            Sides.abort(client, "it is not of this host");
                        }
                    }
                });
        // On the loop, since a socket belongs to the network namespace of the thread that opens it.
        ChannelFuture bound = endpoint.thread()
                .submit(() -> server.bind(address))
                .syncUninterruptibly()
                .getNow()
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw cannotListen(address, "TCP", bound.cause());
        }
        return (InetSocketAddress) bound.channel().localAddress();
    }

    private static IOException cannotListen(InetSocketAddress address, String protocol, Throwable cause) {
        String reason = String.valueOf(cause.getMessage()).replaceFirst("^\\w+\\(\\.*\\) failed[^:]*: ", "");
        return new IOException(
                "cannot listen on " + protocol + " "
                        + HostAndPort.fromParts(InetAddresses.toAddrString(address.getAddress()), address.getPort())
                        + ": " + reason,
                cause);
    }
}
