package org.merp.inspect.observed;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.merp.core.network.Link;

/** The rates at which switches' ports send, from their byte counters. */
public final class PortMeters {
    /** Over less, the delay of a count on its way would outweigh the time between two. */
    private static final long RECENT_NANOS = 800_000_000;

    private static final long LASTING_NANOS = 10_000_000_000L;

    /** Switches are asked at least every 5 s. */
    private static final long STALE_NANOS = 12_000_000_000L;

    /** The rate over the last whole stretch of at least so long. */
    private static final class Stretch {
        final long leastNanos;
        long bytes = Long.MAX_VALUE;
        long atNanos;
        OptionalLong rateBps = OptionalLong.empty();

        Stretch(long leastNanos) {
            this.leastNanos = leastNanos;
        }

        void count(long sentBytes, boolean restarts, long nowNanos) {
            if (restarts || nowNanos - atNanos >= leastNanos) {
                rateBps = restarts
                        ? OptionalLong.empty()
                        : OptionalLong.of(Math.round((sentBytes - bytes) * 8e9 / (nowNanos - atNanos)));
                bytes = sentBytes;
                atNanos = nowNanos;
            }
        }
    }

    private static final class Port {
        final Stretch recent = new Stretch(RECENT_NANOS);
        final Stretch lasting = new Stretch(LASTING_NANOS);
        long bytes = Long.MAX_VALUE;
        long atNanos;
    }

    private final Map<String, Map<Integer, Port>> bySwitch = new HashMap<>();

    PortMeters() {}

    /** Between the port's last two counts. Empty for a host's own link, and while there are no two fresh counts. */
    public OptionalLong rateBps(Link link, long nowNanos) {
        Port port = portOf(link);
        return port == null || nowNanos - port.atNanos > STALE_NANOS ? OptionalLong.empty() : port.recent.rateBps;
    }

    OptionalLong lastingBps(Link link) {
        Port port = portOf(link);
        return port == null ? OptionalLong.empty() : port.lasting.rateBps;
    }

    /** A counter that has fallen was reset, and one that was long unheard may have been. */
    void count(String switchName, Map<Integer, Long> sentBytesByPort, long atNanos) {
        Map<Integer, Port> ports = bySwitch.computeIfAbsent(switchName, any -> new HashMap<>());
        sentBytesByPort.forEach((number, bytes) -> {
            Port port = ports.computeIfAbsent(number, any -> new Port());
            boolean restarts = bytes < port.bytes || port.bytes < 0 || atNanos - port.atNanos > STALE_NANOS;
            port.recent.count(bytes, restarts, atNanos);
            port.lasting.count(bytes, restarts, atNanos);
            port.bytes = bytes;
            port.atNanos = atNanos;
        });
        ports.values().removeIf(port -> atNanos - port.atNanos > STALE_NANOS);
    }

    private Port portOf(Link link) {
        return bySwitch.getOrDefault(link.from(), Map.of()).get(link.fromPort());
    }
}
