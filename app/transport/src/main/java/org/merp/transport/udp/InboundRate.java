package org.merp.transport.udp;

import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.merp.transport.protocol.PathEstimate;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/**
 * Learns the rate of a listener's link, unless it is stated. A flow shows the rate of its slowest link, which may be
 * another, so the highest counts for as long as flows overlap.
 */
final class InboundRate {
    private final TransportSettings settings;
    private final HostLinks links;
    private final Consumer<TransportSettings> changed;
    private long rateBps;

    InboundRate(TransportSettings settings, HostLinks links, Consumer<TransportSettings> changed) {
        this.settings = settings;
        this.links = links;
        this.changed = changed;
    }

    /** @param alone whether no other flow is coming in */
    void hear(Header packet, InetSocketAddress from, InetSocketAddress to, boolean alone) {
        if (settings.isLineRateStated() || (packet.type != PacketType.SYN && !packet.isAdvice())) {
            return;
        }
        long shownBps = Math.min(
                links.between(to.getAddress(), from.getAddress()).rateBps, PathEstimate.shownRateBps(packet, settings));
        if (shownBps > rateBps || (alone && shownBps < rateBps)) {
            rateBps = shownBps;
            changed.accept(PathEstimate.onLink(settings, rateBps));
        }
    }
}
