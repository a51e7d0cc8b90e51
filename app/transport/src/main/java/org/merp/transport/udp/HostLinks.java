package org.merp.transport.udp;

import java.net.InetAddress;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.merp.transport.protocol.TransportSettings;

/**
 * The link behind each of the host's addresses. It reads the interfaces when it is made, and later only in the
 * background, so no flow waits for that.
 */
final class HostLinks {
    private static final long FRESH_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** An interface at a rate. */
    static final class Link {
        final long rateBps;
        private final String name;

        Link(String name, long rateBps) {
            this.name = name;
            this.rateBps = rateBps;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Link && name.equals(((Link) other).name) && rateBps == ((Link) other).rateBps;
        }

        @Override
        public int hashCode() {
            return Objects.hash(name, rateBps);
        }
    }

    private final boolean stated;
    private final Link fallback;
    private volatile Map<InetAddress, Link> links;
    private long readNanos = System.nanoTime();

    HostLinks(TransportSettings settings) {
        stated = settings.isLineRateStated();
        fallback = new Link("", settings.lineRateBps());
        links = stated ? Map.of() : InterfaceRates.read();
    }

    /** The link that packets between these two addresses cross. Those that stay in the host cross none. */
    Link between(InetAddress local, InetAddress remote) {
        if (stated || remote.isLoopbackAddress() || remote.equals(local)) {
            return fallback;
        }
        if (System.nanoTime() - readNanos > FRESH_NANOS) {
            readNanos = System.nanoTime();
            // A new thread is in the network namespace of the one that starts it.
            Thread reader = new Thread(() -> links = InterfaceRates.read(), "merp-interfaces");
            reader.setDaemon(true);
            reader.start();
        }
        return links.getOrDefault(local, fallback);
    }
}
