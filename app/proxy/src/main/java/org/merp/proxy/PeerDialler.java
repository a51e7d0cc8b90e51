package org.merp.proxy;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.netty.channel.Channel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.merp.transport.stream.FlowRefusal;
import org.merp.transport.udp.UdpEndpoint;
import org.merp.transport.wire.TransferStatus;

/** Reaches a server through its host's proxy, or over TCP if that host has none. */
@SuppressWarnings("FutureReturnValueIgnored") // Each outcome goes to a future that is returned.
final class PeerDialler implements Dialler {
    /** A host that drops the proxy's packets shows only by its silence. */
    private static final long PATIENCE_SECONDS = 2;

    private static final Duration MEMORY = Duration.ofSeconds(10);
    private static final int MOST_REMEMBERED = 4096;

    private final UdpEndpoint endpoint;
    private final int port;
    private final Executor resolver;
    private final ProxyLog log;
    private final Cache<InetAddress, Boolean> withoutProxy = CacheBuilder.newBuilder()
            .maximumSize(MOST_REMEMBERED)
            .expireAfterWrite(MEMORY)
            .build();

    /** @param resolver where looking a name up may block */
    PeerDialler(UdpEndpoint endpoint, int port, Executor resolver, ProxyLog log) {
        this.endpoint = endpoint;
        this.port = port;
        this.resolver = resolver;
        this.log = log;
    }

    @Override
    public CompletableFuture<Channel> dial(HostAndPort target) {
        return resolve(target.getHost())
                .thenCompose(host -> hasProxy(host).thenCompose(has -> {
                    log.count(has ? ProxyCounter.CARRIED : ProxyCounter.FALLBACKS);
                    return has
                            ? stream(host)
                            : Dialler.tcp(endpoint.thread(), new InetSocketAddress(host, target.getPort()));
                }));
    }

    private CompletableFuture<Channel> stream(InetAddress host) {
        Channel side = new ConduitChannel(
                endpoint.sessions().connect(new InetSocketAddress(host, port), LocalDialler.streamName(host), false));
        side.config().setAutoRead(false);
        endpoint.thread().register(side);
        return CompletableFuture.completedFuture(side);
    }

    /** A proxy that refuses the key is there, so that is an error and no reason to go without. */
    private CompletableFuture<Boolean> hasProxy(InetAddress host) {
        if (withoutProxy.getIfPresent(host) != null) {
            return CompletableFuture.completedFuture(false);
        }
        CompletableFuture<Void> reached = endpoint.sessions().reach(new InetSocketAddress(host, port));
        if (!reached.isDone()) {
            endpoint.thread()
                    .schedule(
                            () -> reached.completeExceptionally(new TimeoutException()),
                            PATIENCE_SECONDS,
                            TimeUnit.SECONDS);
        }
        return reached.thenApply(none -> true).exceptionallyCompose(failure -> {
            if (failure.getCause() instanceof FlowRefusal refusal && refusal.status != TransferStatus.BAD_NAME) {
                return CompletableFuture.failedFuture(refusal);
            }
            if (withoutProxy.asMap().put(host, true) == null) {
                log.line("no proxy answers at " + InetAddresses.toAddrString(host)
                        + ", so its traffic goes over plain TCP");
            }
            return CompletableFuture.completedFuture(false);
        });
    }

    private CompletableFuture<InetAddress> resolve(String host) {
        if (InetAddresses.isInetAddress(host)) {
            return CompletableFuture.completedFuture(InetAddresses.forString(host));
        }
        CompletableFuture<InetAddress> address = new CompletableFuture<>();
        resolver.execute(() -> {
            try {
                InetAddress found = InetAddress.getByName(host);
                endpoint.thread().execute(() -> address.complete(found));
            } catch (UnknownHostException unknown) {
                endpoint.thread()
                        .execute(() -> address.completeExceptionally(new IOException("no such host is known")));
            }
        });
        return address;
    }
}
