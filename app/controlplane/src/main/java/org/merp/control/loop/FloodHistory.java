package org.merp.control.loop;

import com.google.common.hash.Hashing;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * The frames that have lately been flooded. Two edge ports may be joined by a bridge that no probe has crossed yet, and
 * then a frame that leaves by one comes back by the other. A sender's own repeat, as of an ARP request, has the same
 * bytes but comes by the same port as before.
 */
final class FloodHistory {
    private static final long MEMORY_NANOS = 5_000_000_000L;
    private static final int MOST_FRAMES = 16_384;

    private static final class Flood {
        final DiscoveredPort origin;

        /** The origin, and the ports by which the frame has come back. */
        final Set<DiscoveredPort> arrivals = new HashSet<>();

        long atNanos;

        Flood(DiscoveredPort origin) {
            this.origin = origin;
            arrivals.add(origin);
        }
    }

    /** The oldest first. */
    private final Map<Long, Flood> byDigest = new LinkedHashMap<>();

    /** Notes a frame's arrival, and returns whether it is only a flooded one that has come back. */
    boolean isReflection(byte[] frame, DiscoveredPort at, long nowNanos) {
        Iterator<Flood> oldest = byDigest.values().iterator();
        while (oldest.hasNext() && (nowNanos - oldest.next().atNanos > MEMORY_NANOS || byDigest.size() > MOST_FRAMES)) {
            oldest.remove();
        }
        Flood flood = byDigest.isEmpty() ? null : byDigest.get(digest(frame));
        if (flood == null || flood.origin.equals(at)) {
            return false;
        }
        flood.arrivals.add(at);
        return true;
    }

    /** Notes a flood, and returns the ports that it must leave out, since one of them may lead back to its origin. */
    Set<DiscoveredPort> flood(byte[] frame, DiscoveredPort from, long nowNanos) {
        long digest = digest(frame);
        Flood earlier = byDigest.remove(digest);
        Flood flood = earlier == null ? new Flood(from) : earlier;
        flood.atNanos = nowNanos;
        byDigest.put(digest, flood);
        return flood.arrivals;
    }

    /** Without the zeros at the end, with which a link may have padded it. */
    private static long digest(byte[] frame) {
        int length = frame.length;
        while (length > 0 && frame[length - 1] == 0) {
            length--;
        }
        return Hashing.farmHashFingerprint64().hashBytes(frame, 0, length).asLong();
    }
}
