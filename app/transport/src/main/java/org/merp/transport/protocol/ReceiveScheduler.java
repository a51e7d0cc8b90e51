package org.merp.transport.protocol;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.merp.core.flow.Rank;
import org.merp.core.flow.Urgency;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/**
 * Shares one host's link among the flows that come in. While the link is full, all but the most urgent few are parked:
 * their window is shut, so they neither send nor probe until they are called. While it has room, because those are held
 * up elsewhere, ever more are let through. It does no I/O, reads no clock and is not thread-safe.
 */
public final class ReceiveScheduler {
    /** One sends, and the next has its packets queued behind. */
    private static final int LEAST_FLOWS = 2;

    /** A flow that is called takes two round trips to arrive, so short ones are called several windows ahead. */
    private static final int WINDOWS_AHEAD = 6;

    /** So few flows cost less by waiting in the switches than by being called. */
    private static final int MOST_UNCROWDED_FLOWS = 4;

    private static final double FULL_SHARE = 0.85;

    /** A link that carries this many times its rate has another rate, so nothing is known of its room. */
    private static final double IMPOSSIBLE_SHARE = 1.5;

    /** Gentle, since senders that are slower than the link need several places to fill it. */
    private static final double SHRINK = 0.7;

    private static final int LEAST_PACKETS_PER_ROUND = 8;

    /** What the parked flows may take of the link between them, to stay in touch. */
    private static final double PARKED_SHARE = 0.01;

    /** A silent flow's place is worked out again each time it has aged by this share. */
    private static final int AGEINGS_PER_AGE = 32;

    /** One flow's place in the order. It counts from the flow's first packet after the SYN. */
    public final class Place {
        private final Consumer<Header> call;
        private FlowUrgency urgency;
        private Header latest;
        private long heardNanos;
        private long deliveredNanos = Long.MIN_VALUE;
        private long agedNanos = Long.MIN_VALUE;
        private long order;
        private boolean parked;

        /** Whether a controller has told it to send. If it were parked, only flows told to wait would be left. */
        private boolean chosen;

        private boolean told;
        private boolean left;

        private Place(Consumer<Header> call) {
            this.call = call;
        }

        public boolean isParked() {
            return parked;
        }

        /** Takes each of the flow's packets, before it is answered. */
        public void hear(Header packet, long nowNanos) {
            count(packet);
            // MCP's flows share one queue by their own rules.
            if (!left && packet.type != PacketType.SYN && !packet.markable && !packet.isAdvice() && !packet.isWhole()) {
                note(packet, nowNanos);
            } else if (!left && packet.isAdvice()) {
                chosen = packet.rank == Rank.FIRST;
                parked &= !chosen;
            }
            poll(nowNanos);
        }

        /** Shuts an answer's window if the flow is parked, and says in its {@code asr} how much it may ask. */
        public void restrict(Header answer) {
            told = parked;
            if (parked) {
                answer.window = 0;
                double shareBps = PARKED_SHARE * settings.lineRateBps() / places.size();
                answer.asrKbps = Math.min(answer.asrKbps, (long) (shareBps / 1000));
            }
        }

        /** The flow has all its data, or has ended. */
        public void leave(long nowNanos) {
            boolean listed = !left && latest != null;
            left = true;
            parked = false;
            if (listed) {
                places.remove(this);
                reorder(nowNanos);
            }
        }

        private void note(Header packet, long nowNanos) {
            boolean fresh = latest == null;
            deliveredNanos = packet.type == PacketType.DATA ? nowNanos : deliveredNanos;
            if (fresh || packet.ageNanos >= latest.ageNanos) {
                latest = packet;
                mostHops = Math.max(mostHops, packet.hops);
                heardNanos = nowNanos;
            }
            if (fresh) {
                urgency = new FlowUrgency(packet.sizeBytes, packet.deadlineMicros * 1000, settings);
                places.add(this);
                reorder(nowNanos);
            }
        }

        /** Goes by the urgency that the packets show, which a rule may have set, and ages it as the sender would. */
        private void age(long nowNanos) {
            long ageNanos = latest.ageNanos + nowNanos - heardNanos;
            if (nowNanos - ageNanos / AGEINGS_PER_AGE > agedNanos || heardNanos >= agedNanos) {
                agedNanos = nowNanos;
                urgency.expect(latest, settings.lineRateBps());
                urgency.setPathShare((latest.hops + 1.0) / (mostHops + 1));
                order = (long) latest.urgency
                        + Urgency.encode(urgency.weightBytes(latest.remainingBytes, ageNanos), 0)
                        - Urgency.encode(urgency.weightBytes(latest.remainingBytes, latest.ageNanos), 0);
            }
        }
    }

    private final List<Place> places = new ArrayList<>();
    private TransportSettings settings;
    private long roundNanos;
    private double windowBytes;
    private double admittedFlows = Double.POSITIVE_INFINITY;
    private long roundStartNanos;
    private long roundBytes;
    private int mostHops;
    private boolean anyParked;

    public ReceiveScheduler(TransportSettings settings, long nowNanos) {
        retune(settings);
        roundStartNanos = nowNanos;
    }

    /** Takes what has been learnt of the link. */
    public void retune(TransportSettings learnt) {
        settings = learnt;
        double bytesPerNano = settings.lineRateBps() / 8e9;
        windowBytes = Math.max(settings.packetBytes(), bytesPerNano * settings.fabricRttNanos());
        roundNanos = Math.max(settings.fabricRttNanos() + settings.jitterNanos(), (long)
                (LEAST_PACKETS_PER_ROUND * settings.packetBytes() / bytesPerNano));
    }

    /**
     * Makes a new flow's place.
     *
     * @param call answers a DET that the sender did not send, to tell it that the flow is no longer parked
     */
    public Place place(Consumer<Header> call) {
        return new Place(call);
    }

    /** Takes a packet that has no {@link Place}, such as a late copy for an ended flow. It used the link too. */
    public void count(Header packet) {
        roundBytes += packet.dataBytes() + settings.headerBytes();
    }

    /** When to call {@link #poll} if no packet comes first. */
    public long nextNanos() {
        return anyParked ? roundStartNanos + roundNanos : Long.MAX_VALUE;
    }

    public void poll(long nowNanos) {
        long elapsedNanos = nowNanos - roundStartNanos;
        if (elapsedNanos < roundNanos) {
            return;
        }
        double share = roundBytes * 8e9 / settings.lineRateBps() / elapsedNanos;
        if (share >= FULL_SHARE && share < IMPOSSIBLE_SHARE) {
            admittedFlows = Math.max(heldUpFlows() + LEAST_FLOWS, Math.min(admittedFlows, places.size()) * SHRINK);
        } else {
            admittedFlows = anyParked ? 2 * admittedFlows : Double.POSITIVE_INFINITY;
        }
        roundStartNanos = nowNanos;
        roundBytes = 0;
        reorder(nowNanos);
    }

    /** The flows ahead of the first that delivered in this round. To park it for them would idle the link. */
    private int heldUpFlows() {
        if (places.stream().anyMatch(place -> place.chosen && place.deliveredNanos >= roundStartNanos)) {
            return 0;
        }
        for (int ahead = 0; anyParked && ahead < places.size() && !places.get(ahead).parked; ahead++) {
            if (places.get(ahead).deliveredNanos >= roundStartNanos) {
                return ahead;
            }
        }
        return 0;
    }

    private void reorder(long nowNanos) {
        boolean crowded = places.size() > Math.max(MOST_UNCROWDED_FLOWS, admittedFlows);
        if (!anyParked && !crowded) {
            return;
        }
        places.forEach(place -> place.age(nowNanos));
        places.sort(Comparator.comparingLong(place -> place.order));
        double aheadBytes = 0;
        anyParked = false;
        for (int ahead = 0; ahead < places.size(); ahead++) {
            Place place = places.get(ahead);
            place.parked =
                    crowded && !place.chosen && ahead >= admittedFlows && aheadBytes >= WINDOWS_AHEAD * windowBytes;
            anyParked |= place.parked;
            aheadBytes += (double) place.latest.remainingBytes;
            if (place.told && !place.parked) {
                place.told = false;
                place.call.accept(place.latest.asQuestion(PacketType.DET));
            }
        }
    }
}
