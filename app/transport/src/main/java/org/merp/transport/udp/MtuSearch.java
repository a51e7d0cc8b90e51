package org.merp.transport.udp;

import static org.merp.transport.protocol.TransportSettings.ETHERNET_PACKET_BYTES;
import static org.merp.transport.protocol.TransportSettings.MIN_PACKET_BYTES;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/**
 * Finds the largest packet that a path carries, up to a size that is suspected of being too large. It has no I/O and no
 * clock.
 *
 * <p>As in RFC 8899 it sends probes, and takes three losses to mean that a size is too large. Unlike there, a time-out
 * is no evidence. Each round ends with a witness, a packet of a size known to arrive, and a probe counts as lost
 * only when the witness behind it has been answered. Every round also tries the suspected size again, and one answer
 * clears it, so congestion is not mistaken for a limit.
 */
final class MtuSearch {
    private static final int LOSSES_OF_A_SIZE = 3;

    /** Condemning the suspected size costs the flow a new start, so it takes more evidence. */
    private static final int LOSSES_OF_THE_SUSPECT = 10;

    private static final int LEAST_IPV6_BYTES = 1280;

    private final int suspectBytes;
    private final int headerBytes;
    private final Map<Integer, MtuProbe> probes = new HashMap<>();

    /** The largest size that has arrived, or 0. */
    private int goodBytes;

    /** The smallest size that counts as too large. */
    private int badBytes = Integer.MAX_VALUE;

    private int trialBytes;
    private int trialLosses;
    private int suspectLosses;
    private int round;
    private int witnessBytes;
    private boolean roundOver;

    MtuSearch(int suspectBytes, int headerBytes) {
        this.suspectBytes = suspectBytes;
        this.headerBytes = headerBytes;
        trialBytes = suspectBytes;
    }

    /** Begins a round, and returns its packets in the order to send them. */
    List<Header> nextRound() {
        round++;
        roundOver = false;
        witnessBytes = goodBytes;
        int nextBytes = nextTrialBytes();
        trialLosses = nextBytes == trialBytes ? trialLosses : 0;
        trialBytes = nextBytes;
        List<Header> packets = new ArrayList<>();
        addProbe(suspectBytes, packets);
        if (trialBytes != suspectBytes) {
            addProbe(trialBytes, packets);
        }
        packets.add(
                witnessBytes == 0
                        ? probes.get(suspectBytes).packet(PacketType.DET, round)
                        : probes.get(witnessBytes).packet(PacketType.DATA, round));
        return packets;
    }

    /** Takes an answer. Returns false, and does nothing, if it is not a probe's. */
    boolean receive(Header answer) {
        int bytes = answer.segmentBytes + headerBytes;
        MtuProbe probe = probes.get(bytes);
        if (probe == null || !probe.receive(answer)) {
            return false;
        }
        boolean data = answer.type == PacketType.DATAACK;
        if (data) {
            goodBytes = Math.max(goodBytes, bytes);
            badBytes = badBytes <= goodBytes ? suspectBytes : badBytes;
        }
        boolean witness = data ? bytes == witnessBytes : answer.type != PacketType.SYNACK;
        if (witness && answer.ageNanos == round && !roundOver) {
            roundOver = true;
            countLosses();
        }
        return true;
    }

    /** Whether the latest round's witness has been answered. */
    boolean isRoundOver() {
        return roundOver;
    }

    boolean isDone() {
        return goodBytes == suspectBytes || (isNarrowed() && suspectLosses >= LOSSES_OF_THE_SUSPECT);
    }

    /** The largest size that has arrived; 0 if not even the least has. */
    int packetBytes() {
        return goodBytes;
    }

    private boolean isNarrowed() {
        return badBytes == goodBytes + 1 || badBytes == MIN_PACKET_BYTES;
    }

    private void countLosses() {
        suspectLosses += probes.get(suspectBytes).isAnnounced() ? 1 : 0;
        if (trialBytes > goodBytes && probes.get(trialBytes).isAnnounced() && ++trialLosses >= LOSSES_OF_A_SIZE) {
            badBytes = Math.min(badBytes, trialBytes);
        }
    }

    /** The likeliest limits come first, and then a bisection. */
    private int nextTrialBytes() {
        if (badBytes > suspectBytes || isNarrowed()) {
            return suspectBytes;
        }
        for (int bytes : new int[] {ETHERNET_PACKET_BYTES, ETHERNET_PACKET_BYTES + 1, LEAST_IPV6_BYTES}) {
            if (goodBytes < bytes && bytes < badBytes) {
                return bytes;
            }
        }
        return goodBytes == 0 ? MIN_PACKET_BYTES : (goodBytes + badBytes) / 2;
    }

    private void addProbe(int bytes, List<Header> packets) {
        MtuProbe probe = probes.computeIfAbsent(bytes, size -> new MtuProbe(size - headerBytes));
        if (!probe.isAnnounced()) {
            packets.add(probe.packet(PacketType.SYN, round));
        }
        packets.add(probe.packet(PacketType.DATA, round));
    }
}
