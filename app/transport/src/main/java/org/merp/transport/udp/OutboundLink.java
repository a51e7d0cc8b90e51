package org.merp.transport.udp;

import org.merp.transport.protocol.HostScheduler;
import org.merp.transport.protocol.TransportSettings;

/** What the flows that leave by one interface share. */
final class OutboundLink {
    final long rateBps;
    final HostScheduler<OutboundFlow> scheduler;
    final DatagramBatcher batcher;

    OutboundLink(SendLoop host, TransportSettings settings) {
        rateBps = settings.lineRateBps();
        scheduler = new HostScheduler<>(settings, host, System.nanoTime());
        batcher = new DatagramBatcher(host.loop(), rateBps);
    }
}
