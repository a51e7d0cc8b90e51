package org.merp.transport.udp;

import com.google.common.base.Ticker;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.net.InetAddress;
import java.time.Duration;

/**
 * The packet sizes that have worked, for each destination. Entries expire, so that a path that was repaired is used in
 * full again. What ICMP has reported is not here, because the kernel remembers it.
 */
final class PathMtuCache {
    static final int DESTINATIONS = 4096;

    /** The interval of RFC 1191 and RFC 8899 between tries of a larger size. */
    static final Duration LIFETIME = Duration.ofMinutes(10);

    private final Cache<ScopedAddress, Integer> limits;
    private final Cache<ScopedAddress, Integer> carried;

    PathMtuCache(Ticker clock) {
        CacheBuilder<Object, Object> table = CacheBuilder.newBuilder()
                .concurrencyLevel(1)
                .maximumSize(DESTINATIONS)
                .expireAfterWrite(LIFETIME)
                .ticker(clock);
        limits = table.build();
        carried = table.build();
    }

    /** The size above which the path drops packets silently; {@link Integer#MAX_VALUE} if none is known. */
    int limitBytes(InetAddress destination) {
        return limits.asMap().getOrDefault(new ScopedAddress(destination), Integer.MAX_VALUE);
    }

    void foundLimit(InetAddress destination, int packetBytes) {
        limits.put(new ScopedAddress(destination), packetBytes);
        carried.put(new ScopedAddress(destination), packetBytes);
    }

    /** Whether a packet of at least this size has arrived lately. */
    boolean hasCarried(InetAddress destination, int packetBytes) {
        return carried.asMap().getOrDefault(new ScopedAddress(destination), 0) >= packetBytes;
    }

    void carried(InetAddress destination, int packetBytes) {
        if (!hasCarried(destination, packetBytes)) {
            carried.put(new ScopedAddress(destination), packetBytes);
        }
    }
}
