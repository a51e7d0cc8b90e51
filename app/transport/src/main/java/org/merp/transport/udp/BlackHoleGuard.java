package org.merp.transport.udp;

import static org.merp.transport.protocol.TransportSettings.ETHERNET_PACKET_BYTES;
import static org.merp.transport.protocol.TransportSettings.MIN_PACKET_BYTES;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/**
 * Guards one attempt at a flow against a hop that drops its packets for their size and sends no ICMP. When the {@link
 * StallDetector} raises an alarm it runs a {@link MtuSearch} beside the flow. Any progress ends the search.
 */
final class BlackHoleGuard {
    /** Never called from within {@link #sent}. */
    interface Listener {
        /** Sends packets of {@link MtuProbe}s from the flow's own port, so that they take its path. */
        void sendProbes(List<Header> packets);

        /** The path carries only packets of up to this size. */
        void tooLarge(int limitBytes);
    }

    private static final int MOST_SILENT_ROUNDS = 6;
    private static final long LONGEST_WAIT_NANOS = 1_000_000_000;

    private final EndpointThread loop;
    private final PathMtuCache memory;
    private final InetAddress destination;
    private final TransportSettings settings;
    private final Listener listener;
    private final StallDetector stalls;

    /** The flow's largest packet, if that is a jumbo frame and none has arrived yet. Otherwise 0. */
    private int untriedBytes;

    private long roundTripNanos;
    private MtuSearch search;
    private int suspectBytes;
    private int silentRounds;
    private Future<?> timer;
    private boolean blocked;

    /** @param settings the attempt's own, with its packet size and the headers of its IP version */
    BlackHoleGuard(
            EndpointThread loop,
            PathMtuCache memory,
            InetAddress destination,
            int largestPacketBytes,
            TransportSettings settings,
            Listener listener) {
        this.loop = loop;
        this.memory = memory;
        this.destination = destination;
        this.settings = settings;
        this.listener = listener;
        untriedBytes = largestPacketBytes > ETHERNET_PACKET_BYTES ? largestPacketBytes : 0;
        boolean doubtful = untriedBytes > 0 && !memory.hasCarried(destination, untriedBytes);
        stalls = new StallDetector(settings.minRtoNanos(), doubtful);
    }

    /** Takes each packet that the flow sends. */
    void sent(Header packet, long nowNanos) {
        if (stalls.sent(packet, nowNanos) && search == null) {
            suspectBytes = stalls.largestBytes() + settings.headerBytes();
            if (suspectBytes > MIN_PACKET_BYTES) {
                search = new MtuSearch(suspectBytes, settings.headerBytes());
                silentRounds = 0;
                timer = loop.schedule(this::beginSearch, 0);
            }
        }
    }

    /** Takes each answer that the flow's sender has taken. */
    void answered(Header answer, long rttNanos, long acknowledgedBytes) {
        roundTripNanos = rttNanos;
        if (stalls.answered(acknowledgedBytes)) {
            blocked = false;
            stop();
        }
        // The first segment is never shorter than another.
        if (untriedBytes > 0 && answer.cumulative > 0 && answer.type == PacketType.DATAACK) {
            memory.carried(destination, untriedBytes);
            untriedBytes = 0;
        }
    }

    /** Takes an answer that is not the flow's. Returns whether it is a probe's. */
    boolean receiveProbe(Header answer) {
        if (search == null || !search.receive(answer)) {
            return false;
        }
        if (search.isDone()) {
            conclude(search.packetBytes());
        } else if (search.isRoundOver()) {
            timer.cancel(false);
            silentRounds = 0;
            sendRound();
        }
        return true;
    }

    /** What the search found, if it explains why the flow cannot go on. */
    Optional<String> obstacle() {
        return blocked
                ? Optional.of("the path drops even packets of " + MIN_PACKET_BYTES + " bytes")
                : Optional.empty();
    }

    /** Ends the search, if one is running. */
    void stop() {
        if (search != null) {
            search = null;
            timer.cancel(false);
        }
    }

    private void beginSearch() {
        int knownBytes = memory.limitBytes(destination);
        if (knownBytes < suspectBytes) {
            // Another flow has found the limit since this one began.
            stop();
            listener.tooLarge(knownBytes);
        } else {
            sendRound();
        }
    }

    private void sendRound() {
        long sendingNanos = 3L * suspectBytes * 8_000_000_000L / settings.lineRateBps();
        long waitNanos = Math.max(settings.minRtoNanos(), 2 * (roundTripNanos + sendingNanos));
        long longestNanos = Math.max(LONGEST_WAIT_NANOS, waitNanos);
        timer = loop.schedule(this::timeOut, Math.min(longestNanos, waitNanos << silentRounds));
        listener.sendProbes(search.nextRound());
    }

    private void timeOut() {
        if (++silentRounds < MOST_SILENT_ROUNDS) {
            sendRound();
        } else {
            stop();
            stalls.dismiss();
        }
    }

    private void conclude(int foundBytes) {
        stop();
        stalls.dismiss();
        blocked = foundBytes == 0;
        if (foundBytes == suspectBytes) {
            memory.carried(destination, foundBytes);
        } else if (!blocked) {
            memory.foundLimit(destination, foundBytes);
            listener.tooLarge(foundBytes);
        }
    }
}
