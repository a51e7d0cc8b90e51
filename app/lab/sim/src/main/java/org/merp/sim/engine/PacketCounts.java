package org.merp.sim.engine;

import java.util.LinkedHashMap;
import java.util.Map;

/** Where every packet went. Each count is kept where the thing happens, so their sum is a real check. */
final class PacketCounts {
    long sent;
    long delivered;
    long dropped;
    long lostOnFailedLinks;
    long unroutable;
    long onLinks;
    long transmissions;

    /** The counts by name. It throws if a packet vanished or was counted twice. */
    Map<String, Long> audit(long queued) {
        long accounted = delivered + dropped + lostOnFailedLinks + unroutable + onLinks + queued;
        if (accounted != sent) {
            throw new IllegalStateException(sent + " packets were sent, but " + accounted + " are accounted for");
        }
        Map<String, Long> counts = new LinkedHashMap<>();
        counts.put("packets_sent", sent);
        counts.put("packets_delivered", delivered);
        counts.put("packets_dropped", dropped);
        counts.put("packets_lost_to_failures", lostOnFailedLinks + unroutable);
        counts.put("packets_left_in_network", onLinks + queued);
        counts.put("link_transmissions", transmissions);
        return counts;
    }
}
