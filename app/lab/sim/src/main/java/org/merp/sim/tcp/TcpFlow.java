package org.merp.sim.tcp;

import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.engine.Timer;
import org.merp.sim.segment.ReceivedSegments;
import org.merp.sim.segment.RetransmissionTimeout;
import org.merp.sim.segment.Segments;
import org.merp.transport.congestion.WindowLaw;

/** The two ends of a TCP connection: the handshake, limited transmit (RFC 3042) and NewReno's recovery (RFC 6582). */
final class TcpFlow {
    private static final int DUPLICATES_FOR_LOSS = 3;

    final SimFlow flow;
    private final Run run;
    private final Fabric fabric;
    private final Segments segments;
    private final int count;
    private final ReceivedSegments received;
    private final WindowLaw window;
    private final int receiveWindowPackets;
    private final RetransmissionTimeout rto;
    private final Timer timer;
    private boolean connected;
    private boolean givenUp;
    private int unacknowledged;
    private int next;
    private int neverSent;
    private int duplicates;
    private int inflation;
    private boolean recovering;
    private boolean partiallyAcknowledged;

    /** The first segment never sent when the last loss was found. Recovery ends when all before it have arrived. */
    private int recover = -1;

    TcpFlow(
            Run run,
            Fabric fabric,
            SimFlow flow,
            Segments segments,
            WindowLaw window,
            int receiveWindowPackets,
            long minRtoNanos) {
        this.run = run;
        this.fabric = fabric;
        this.flow = flow;
        this.segments = segments;
        this.window = window;
        this.receiveWindowPackets = receiveWindowPackets;
        count = segments.count();
        received = new ReceivedSegments(run, flow, segments);
        rto = new RetransmissionTimeout(minRtoNanos);
        timer = new Timer(run.clock(), this::timeOut);
    }

    void connect() {
        restartTimer();
        send(TcpPacket.SYN);
    }

    /** Stops sending. What is already on its way may still complete the flow. */
    void giveUp() {
        givenUp = true;
        timer.cancel();
        run.giveUp(flow);
    }

    void receive(TcpPacket packet) {
        boolean syn = packet.segment == TcpPacket.SYN;
        if (!syn) {
            received.add(packet.segment);
        }
        int answer = syn ? TcpPacket.SYN : received.firstMissing();
        TcpPacket ack = new TcpPacket(this, false, segments.headerBytes(), answer, packet.sentNanos);
        ack.marked = packet.marked;
        fabric.send(ack);
    }

    void acknowledge(TcpPacket ack) {
        if (givenUp) {
            return;
        }
        long nowNanos = run.clock().nowNanos();
        if (!connected) {
            window.opened(nowNanos - ack.sentNanos, nowNanos);
        } else if (ack.segment != TcpPacket.SYN) {
            window.answered(Math.max(0, ack.segment - unacknowledged), ack.marked, ack.sentNanos, nowNanos);
        }
        if (window.isHopeless(nowNanos)) {
            giveUp();
            return;
        }
        if (!connected || ack.segment > unacknowledged) {
            connected = true;
            rto.sample(nowNanos - ack.sentNanos);
            advance(Math.max(0, ack.segment));
        } else if (ack.segment == unacknowledged && unacknowledged < count) {
            duplicate();
        }
        fillWindow();
    }

    private void advance(int firstMissing) {
        int newlyAcknowledged = firstMissing - unacknowledged;
        unacknowledged = firstMissing;
        next = Math.max(next, firstMissing);
        if (unacknowledged == count) {
            timer.cancel();
        } else if (recovering && unacknowledged < recover) {
            // Only the first partial ack restarts the timer, so a window with many holes ends in slow start.
            if (!partiallyAcknowledged) {
                restartTimer();
            }
            partiallyAcknowledged = true;
            inflation -= newlyAcknowledged - 1;
            send(unacknowledged);
        } else {
            if (!recovering && newlyAcknowledged > 0) {
                window.advanced();
            }
            leaveRecovery();
        }
    }

    private void duplicate() {
        if (recovering) {
            inflation++;
        } else if (++duplicates < DUPLICATES_FOR_LOSS) {
            inflation = duplicates;
        } else if (duplicates == DUPLICATES_FOR_LOSS && unacknowledged > recover) {
            window.lost();
            recovering = true;
            partiallyAcknowledged = false;
            recover = neverSent;
            inflation = DUPLICATES_FOR_LOSS;
            restartTimer();
            send(unacknowledged);
        }
    }

    private void timeOut() {
        run.count("timeouts", 1);
        rto.backOff();
        if (!connected) {
            connect();
            return;
        }
        window.timedOut();
        recover = neverSent;
        next = unacknowledged;
        leaveRecovery();
        fillWindow();
    }

    private void leaveRecovery() {
        recovering = false;
        duplicates = 0;
        inflation = 0;
        restartTimer();
    }

    private void fillWindow() {
        int allowed = Math.min(receiveWindowPackets, Math.max(1, window.packets() + inflation));
        while (next < count && next - unacknowledged < allowed) {
            send(next++);
        }
        neverSent = Math.max(neverSent, next);
    }

    private void send(int segment) {
        int bytes = segment == TcpPacket.SYN ? segments.headerBytes() : segments.wireBytes(segment);
        TcpPacket packet = new TcpPacket(this, true, bytes, segment, run.clock().nowNanos());
        fabric.send(packet);
        if (packet.route() == null) {
            // Failed links stay down, so the hosts are cut off for good.
            timer.cancel();
        }
    }

    private void restartTimer() {
        timer.setAt(run.clock().nowNanos() + rto.nanos());
    }
}
