package org.merp.sim.swift;

import java.util.ArrayDeque;
import java.util.Deque;
import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Packet;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.engine.Timer;
import org.merp.sim.segment.ActionPacket;
import org.merp.sim.segment.ReceivedSegments;
import org.merp.sim.segment.RetransmissionTimeout;
import org.merp.sim.segment.SegmentSet;
import org.merp.sim.segment.Segments;

/** The two ends of one flow. Each packet is acknowledged, and counts as lost once later ones are well ahead of it. */
final class SwiftFlow {
    /** One sending of a segment. */
    private static final class Sending {
        final int segment;
        final long sentNanos;
        boolean settled;

        Sending(int segment, long sentNanos) {
            this.segment = segment;
            this.sentNanos = sentNanos;
        }
    }

    private final Swift scheme;
    private final SimFlow flow;
    private final Swift.SwiftHost host;
    private final Clock clock;
    private final Segments segments;
    private final ReceivedSegments received;
    private final SegmentSet acknowledged;
    private final SwiftWindow window;
    private final RetransmissionTimeout timeout;
    private final Timer timer;
    private final Timer pacing;
    private final Deque<Sending> sendings = new ArrayDeque<>();
    private final Deque<Integer> lost = new ArrayDeque<>(0);
    private int neverSent;
    private int inFlight;
    private int switches;
    private long sentNanos;
    private boolean queued;
    private boolean cutOff;

    SwiftFlow(Swift scheme, SimFlow flow, Swift.SwiftHost host) {
        this.scheme = scheme;
        this.flow = flow;
        this.host = host;
        clock = scheme.run.clock();
        segments = new Segments(flow.sizeBytes, scheme.headerBytes);
        received = new ReceivedSegments(scheme.run, flow, segments);
        acknowledged = new SegmentSet(segments.count());
        window = new SwiftWindow(host.link.packetsIn(scheme.rttNanos), scheme.rttNanos);
        timeout = new RetransmissionTimeout(scheme.timeoutNanos);
        timer = new Timer(clock, this::timeOut);
        pacing = new Timer(clock, this::offer);
    }

    /** Asks for a turn on the host's link, if the window allows a packet. */
    void offer() {
        if (queueIfReady()) {
            host.link.pull();
        }
    }

    /** Returns whether it sent a packet. */
    boolean takeTurn() {
        queued = false;
        if (!isReady()) {
            return false;
        }
        sentNanos = clock.nowNanos();
        Sending sending = new Sending(lost.isEmpty() ? neverSent++ : lost.remove(), sentNanos);
        sendings.add(sending);
        if (inFlight++ == 0) {
            timer.setAt(sentNanos + timeout.nanos());
        }
        Packet data = new ActionPacket(flow, true, segments.wireBytes(sending.segment), Swift.DATA_LEVEL, () -> {
            received.add(sending.segment);
            scheme.fabric()
                    .send(new ActionPacket(
                            flow, false, scheme.headerBytes, Swift.ACK_LEVEL, () -> acknowledge(sending)));
        });
        scheme.fabric().send(data);
        cutOff = data.route() == null;
        switches = cutOff ? 0 : data.route().length - 1;
        queueIfReady();
        return true;
    }

    private boolean queueIfReady() {
        boolean joins = !queued && isReady();
        if (joins) {
            queued = true;
            host.queue(this);
        }
        return joins;
    }

    private boolean isReady() {
        while (!lost.isEmpty() && acknowledged.contains(lost.peek())) {
            lost.remove();
        }
        if (cutOff || (lost.isEmpty() && neverSent == segments.count()) || inFlight >= window.packets()) {
            return false;
        }
        if (clock.nowNanos() < sentNanos + window.gapNanos()) {
            pacing.setAt(sentNanos + window.gapNanos());
            return false;
        }
        return true;
    }

    private void acknowledge(Sending sending) {
        long nowNanos = clock.nowNanos();
        settle(sending);
        acknowledged.add(sending.segment);
        timeout.sample(nowNanos - sending.sentNanos);
        window.acknowledged(nowNanos - sending.sentNanos, switches, nowNanos);
        // Half a round trip allows for paths of unequal delay.
        if (loseSentBefore(sending.sentNanos - scheme.rttNanos / 2)) {
            window.lost(nowNanos);
        }
        timer.setAt(inFlight == 0 ? Long.MAX_VALUE : nowNanos + timeout.nanos());
        offer();
    }

    private void timeOut() {
        scheme.run.count("timeouts", 1);
        loseSentBefore(Long.MAX_VALUE);
        window.timedOut(clock.nowNanos());
        timeout.backOff();
        offer();
    }

    private boolean loseSentBefore(long nanos) {
        int before = lost.size();
        while (!sendings.isEmpty() && (sendings.peek().settled || sendings.peek().sentNanos < nanos)) {
            Sending oldest = sendings.remove();
            if (!oldest.settled) {
                lost.add(oldest.segment);
                settle(oldest);
            }
        }
        return lost.size() > before;
    }

    private void settle(Sending sending) {
        inFlight -= sending.settled ? 0 : 1;
        sending.settled = true;
    }
}
