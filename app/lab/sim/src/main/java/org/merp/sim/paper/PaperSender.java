package org.merp.sim.paper;

import java.util.ArrayDeque;
import org.merp.sim.engine.Clock;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.engine.Timer;
import org.merp.sim.segment.RetransmissionTimeout;
import org.merp.sim.segment.SegmentSet;
import org.merp.transport.wire.PacketType;

/**
 * The paper's §4.1. After a handshake it sends at the latest {@code asr}, with no window: DATA if that is above Θ, and
 * DET if not. A packet is resent only when its time-out has passed.
 */
final class PaperSender {
    private enum State {
        CONNECTING,
        OPEN,
        CLOSING,
        ENDED
    }

    private final PaperMerp scheme;
    private final Clock clock;
    private final PaperFlow connection;
    private final PaperFlowTable hostTable;
    private final SegmentSet acknowledged;
    private final RetransmissionTimeout rto;
    private final Timer pace;
    private final Timer timeout;
    private final ArrayDeque<PaperPacket> outstanding = new ArrayDeque<>();
    private final ArrayDeque<PaperPacket> lost = new ArrayDeque<>(0);
    private final int count;
    private State state = State.CONNECTING;
    private int nextNew;
    private long remainingBytes;
    private long asrBps;
    private double esrBps = Double.POSITIVE_INFINITY;
    private long answeredNanos;
    private long lastSentNanos;
    private long dataDueNanos;
    private long probes;

    PaperSender(PaperMerp scheme, SimFlow flow, PaperFlowTable hostTable) {
        this.scheme = scheme;
        this.hostTable = hostTable;
        clock = scheme.run.clock();
        connection = new PaperFlow(scheme, flow, this);
        count = connection.segments.count();
        acknowledged = new SegmentSet(count);
        remainingBytes = connection.segments.wireBytesFrom(0);
        rto = new RetransmissionTimeout(scheme.minRtoNanos);
        pace = new Timer(clock, this::sendNext);
        timeout = new Timer(clock, this::timeOut);
    }

    void connect() {
        sendUntilAnswered(PacketType.SYN);
    }

    void receive(PaperPacket answer) {
        if (answer.type == PacketType.FINACK) {
            end();
        }
        if (state == State.CLOSING || state == State.ENDED) {
            return;
        }
        state = State.OPEN;
        // The three queues reorder answers, and an old one must not undo a newer.
        if (answer.sentNanos >= answeredNanos) {
            answeredNanos = answer.sentNanos;
            asrBps = Math.max(1, answer.asrBps);
            esrBps = answer.esrBps;
        }
        if (answer.type == PacketType.SYNACK || answer.type == PacketType.DATAACK) {
            rto.sample(clock.nowNanos() - answer.sentNanos);
        }
        if (answer.type == PacketType.DATAACK && acknowledged.add(answer.segment) && acknowledged.isComplete()) {
            close();
        } else {
            review();
        }
    }

    /** Gives up on the packets that are overdue, and sets both timers. */
    private void review() {
        while (!outstanding.isEmpty()) {
            PaperPacket oldest = outstanding.peek();
            if (!acknowledged.contains(oldest.segment)) {
                if (oldest.sentNanos + rto.nanos() > clock.nowNanos()) {
                    break;
                }
                lost.add(oldest);
                remainingBytes += oldest.bytes;
            }
            outstanding.remove();
        }
        while (!lost.isEmpty() && acknowledged.contains(lost.peek().segment)) {
            remainingBytes -= lost.remove().bytes;
        }
        timeout.setAt(outstanding.isEmpty() ? Long.MAX_VALUE : outstanding.peek().sentNanos + rto.nanos());
        if (isPostponed()) {
            pace.setAt(lastSentNanos + transmitNanos(scheme.probeBytes()));
        } else {
            pace.setAt(nextNew < count || !lost.isEmpty() ? dataDueNanos : Long.MAX_VALUE);
        }
    }

    private void sendNext() {
        if (isPostponed()) {
            probes++;
            send(new PaperPacket(connection, PacketType.DET, scheme.probeBytes()));
        } else {
            int segment = lost.isEmpty() ? nextNew++ : lost.remove().segment;
            PaperPacket data = new PaperPacket(connection, PacketType.DATA, connection.segments.wireBytes(segment));
            data.segment = segment;
            remainingBytes -= data.bytes;
            dataDueNanos = clock.nowNanos() + transmitNanos(data.bytes);
            outstanding.add(data);
            send(data);
        }
        if (state == State.OPEN) {
            review();
        }
    }

    private void timeOut() {
        if (state == State.OPEN) {
            review();
        } else {
            rto.backOff();
            sendUntilAnswered(state == State.CONNECTING ? PacketType.SYN : PacketType.FIN);
        }
    }

    private void close() {
        scheme.run.count("probes", probes);
        state = State.CLOSING;
        connection.closed = true;
        pace.cancel();
        sendUntilAnswered(PacketType.FIN);
    }

    private void end() {
        state = State.ENDED;
        pace.cancel();
        timeout.cancel();
    }

    private void sendUntilAnswered(PacketType type) {
        timeout.setAt(clock.nowNanos() + rto.nanos());
        send(new PaperPacket(connection, type, scheme.headerBytes));
    }

    private void send(PaperPacket packet) {
        lastSentNanos = clock.nowNanos();
        packet.sentNanos = lastSentNanos;
        packet.remainingBytes = remainingBytes;
        packet.asrBps = scheme.fabric().uplink(packet.flow.source).link().rateBps();
        packet.pathEsrBps = esrBps;
        hostTable.arrive(packet);
        scheme.fabric().send(packet);
        if (packet.route() == null) {
            // Failed links stay down, so the hosts are cut off for good.
            end();
        }
    }

    private boolean isPostponed() {
        return asrBps <= connection.thresholdBps;
    }

    private long transmitNanos(int bytes) {
        return (bytes * 8_000_000_000L + asrBps - 1) / asrBps;
    }
}
