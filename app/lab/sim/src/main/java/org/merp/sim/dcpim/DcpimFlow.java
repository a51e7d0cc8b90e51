package org.merp.sim.dcpim;

import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Event;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.ActionPacket;
import org.merp.sim.segment.ReceivedSegments;
import org.merp.sim.segment.Segments;

/** The two ends of one flow. One of up to a round trip's packets needs tokens only for what it loses. */
final class DcpimFlow {
    private static final int CONTROL_LEVEL = 0;
    private static final int SHORT_RANK = 1;

    /** A flow's data goes one queue lower for each such factor in its number of packets. */
    private static final int LEVEL_FACTOR = 7;

    private static final int LOWEST_LEVEL = 6;

    /** How long a full window of tokens may go unanswered, in round trips. */
    private static final double STALL_ROUND_TRIPS = 1.1;

    private static final int NOTICE_ROUND_TRIPS = 10;

    final DcpimHost sender;
    final DcpimHost receiver;

    private final Dcpim scheme;
    private final SimFlow flow;
    private final Clock clock;
    private final Segments segments;
    private final ReceivedSegments received;
    private final int unasked;
    private final int level;
    private boolean noticed;
    private boolean cutOff;

    // The receiver's tokens, which go round the missing segments.
    private int nextSegment;
    private int serials;
    private int answered;
    private long tokenNanos;
    private long restUntilNanos;

    DcpimFlow(Dcpim scheme, SimFlow flow, DcpimHost sender, DcpimHost receiver) {
        this.scheme = scheme;
        this.flow = flow;
        this.sender = sender;
        this.receiver = receiver;
        clock = scheme.run.clock();
        segments = new Segments(flow.sizeBytes, scheme.headerBytes);
        received = new ReceivedSegments(scheme.run, flow, segments);
        unasked = segments.count() <= Math.min(sender.windowPackets, receiver.windowPackets) ? segments.count() : 0;
        int queue = 1;
        for (long packets = LEVEL_FACTOR; segments.count() > packets && queue < LOWEST_LEVEL; packets *= LEVEL_FACTOR) {
            queue++;
        }
        level = queue;
    }

    void start() {
        announce();
        for (int segment = 0; segment < unasked; segment++) {
            sender.token(this, segment, 0, SHORT_RANK, unasked, Long.MAX_VALUE);
        }
    }

    int missing() {
        return received.missing();
    }

    boolean isOver() {
        return missing() == 0 || cutOff;
    }

    boolean wantsTokens() {
        return !isOver() && clock.nowNanos() >= restUntilNanos;
    }

    /** Tokens that have long gone unanswered no longer count. */
    boolean hasRoom(int windowPackets) {
        if (serials - answered > windowPackets && clock.nowNanos() >= stalledUntilNanos()) {
            answered = serials - windowPackets;
        }
        return serials - answered <= windowPackets;
    }

    long stalledUntilNanos() {
        return tokenNanos + Math.round(STALL_ROUND_TRIPS * scheme.rttNanos);
    }

    /** After the last missing segment it waits a round trip before it asks for any again. */
    void sendToken(int rank, long expiryNanos) {
        int found = nextMissing(nextSegment);
        int segment = found < segments.count() ? found : received.firstMissing();
        int serial = ++serials;
        int missing = missing();
        tokenNanos = clock.nowNanos();
        nextSegment = nextMissing(segment + 1);
        if (nextSegment == segments.count()) {
            restUntilNanos = tokenNanos + scheme.rttNanos;
        }
        toSender(() -> sender.token(this, segment, serial, rank, missing, expiryNanos));
    }

    void sendData(int segment, int serial) {
        send(new ActionPacket(flow, true, segments.wireBytes(segment), level, () -> {
            notice();
            answered = Math.max(answered, serial);
            if (!received.add(segment)) {
                scheme.run.count("data_packets_wasted", 1);
            }
            receiver.inbound.wake(this);
        }));
    }

    void toSender(Event arrival) {
        send(new ActionPacket(flow, false, scheme.headerBytes, CONTROL_LEVEL, arrival));
    }

    void toReceiver(Event arrival) {
        send(new ActionPacket(flow, true, scheme.headerBytes, CONTROL_LEVEL, arrival));
    }

    private int nextMissing(int from) {
        int segment = from;
        while (segment < segments.count() && received.contains(segment)) {
            segment++;
        }
        return segment;
    }

    private void announce() {
        if (!noticed && !cutOff) {
            toReceiver(this::notice);
            clock.after(NOTICE_ROUND_TRIPS * scheme.rttNanos, this::announce);
        }
    }

    private void notice() {
        if (!noticed) {
            noticed = true;
            restUntilNanos = unasked == 0
                    ? 0
                    : clock.nowNanos() + scheme.rttNanos + scheme.rttNanos * unasked / receiver.windowPackets;
            receiver.inbound.add(this, unasked);
        }
    }

    private void send(ActionPacket packet) {
        scheme.fabric().send(packet);
        cutOff |= packet.route() == null;
    }
}
