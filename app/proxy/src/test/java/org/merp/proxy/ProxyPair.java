package org.merp.proxy;

import com.google.common.net.HostAndPort;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.merp.transport.SharedKey;
import org.merp.transport.protocol.TransportSettings;

/** Two proxies on loopback: programs use the near one, and the servers are at the far one's address. */
final class ProxyPair implements AutoCloseable {
    static final String FAR = "127.0.0.2";
    static final Optional<SharedKey> KEY = Optional.of(SharedKey.of("0123456789abcdef0123456789abcdef"));

    private static final TransportSettings SETTINGS =
            TransportSettings.defaults().withPeerTimeoutNanos(3_000_000_000L);

    final List<String> lines = Collections.synchronizedList(new ArrayList<>());
    final ProxyServer near;
    final ProxyServer far;

    /** One port is allowed, and the near proxy also forwards to it. */
    ProxyPair(int serverPort, Optional<SharedKey> nearKey, Optional<SharedKey> farKey) throws IOException {
        InetSocketAddress any = new InetSocketAddress("127.0.0.1", 0);
        far = ProxyServer.start(
                new ProxySettings(
                        new InetSocketAddress(FAR, 0),
                        Optional.empty(),
                        Set.of(serverPort),
                        Map.of(),
                        farKey,
                        SETTINGS),
                Thread::new,
                lines::add);
        near = ProxyServer.start(
                new ProxySettings(
                        new InetSocketAddress("127.0.0.1", far.peers().getPort()),
                        Optional.of(any),
                        Set.of(),
                        Map.of(any, HostAndPort.fromParts(FAR, serverPort)),
                        nearKey,
                        SETTINGS),
                Thread::new,
                lines::add);
    }

    int httpPort() {
        return near.listening().orElseThrow().getPort();
    }

    int forwardPort() {
        return near.forwards().get(0).getPort();
    }

    /** Waits until neither has a stream or a byte. The test's time-out ends the wait. */
    void awaitEmpty() throws InterruptedException {
        while (!near.load().equals(List.of(0L, 0L)) || !far.load().equals(List.of(0L, 0L))) {
            Thread.sleep(10);
        }
    }

    @Override
    public void close() {
        near.close();
        far.close();
    }
}
