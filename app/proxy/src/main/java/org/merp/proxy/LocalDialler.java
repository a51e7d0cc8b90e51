package org.merp.proxy;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.merp.transport.stream.Conduit;

/** Connects one peer's stream to an allowed port of this host, and to nothing else, whatever host a request names. */
final class LocalDialler implements Dialler {
    private static final String PREFIX = "proxy ";

    private final EventLoop loop;
    private final ProxySettings settings;
    private final Conduit stream;
    private final ProxyLog log;

    LocalDialler(EventLoop loop, ProxySettings settings, Conduit stream, ProxyLog log) {
        this.loop = loop;
        this.settings = settings;
        this.stream = stream;
        this.log = log;
    }

    /** It tells a proxy that is bound to every address which of them was meant. */
    static String streamName(InetAddress host) {
        return PREFIX + InetAddresses.toAddrString(host).replaceFirst("%.*", "");
    }

    static boolean isOwn(InetAddress address) {
        try {
            return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
        } catch (SocketException unlisted) {
            return false;
        }
    }

    @Override
    public CompletableFuture<Channel> dial(HostAndPort target) {
        Optional<InetAddress> own = ownAddress();
        if (own.isEmpty() || !settings.allowed().contains(target.getPort())) {
            String reason =
                    own.isEmpty() ? "that address is not its own" : "its --allow lacks port " + target.getPort();
            return CompletableFuture.failedFuture(
                    new HttpRefusal(HttpResponseStatus.FORBIDDEN, "the proxy there refuses: " + reason));
        }
        log.count(ProxyCounter.SERVED);
        return Dialler.tcp(loop, new InetSocketAddress(own.get(), target.getPort()));
    }

    private Optional<InetAddress> ownAddress() {
        if (!settings.peers().getAddress().isAnyLocalAddress()) {
            return Optional.of(settings.peers().getAddress());
        }
        return Optional.of(stream.name())
                .filter(name -> name.startsWith(PREFIX))
                .map(name -> name.substring(PREFIX.length()))
                .filter(InetAddresses::isInetAddress)
                .map(InetAddresses::forString)
                .filter(LocalDialler::isOwn)
                .filter(meant ->
                        !meant.isLoopbackAddress() || stream.peer().getAddress().isLoopbackAddress());
    }
}
