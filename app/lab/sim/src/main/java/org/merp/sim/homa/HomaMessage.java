package org.merp.sim.homa;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.merp.sim.engine.Event;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.engine.Timer;
import org.merp.sim.segment.ActionPacket;
import org.merp.sim.segment.ReceivedSegments;
import org.merp.sim.segment.RetransmissionTimeout;
import org.merp.sim.segment.Segments;

/** The two ends of one message. Its first round trip of packets needs no grant. */
final class HomaMessage {
    private static final int CONTROL_LEVEL = 0;

    final HomaHost sender;

    private final Homa scheme;
    private final SimFlow flow;
    private final HomaHost receiver;
    private final Segments segments;
    private final int count;
    private final int unscheduled;
    private final RetransmissionTimeout timeout;
    private final Timer timer;

    // At the sender.
    private final Deque<Integer> resends = new ArrayDeque<>(0);
    private int sent;
    private int allowed;
    private int level;

    // At the receiver.
    private final ReceivedSegments received;
    private int granted;

    private boolean cutOff;

    HomaMessage(Homa scheme, SimFlow flow, HomaHost sender, HomaHost receiver) {
        this.scheme = scheme;
        this.flow = flow;
        this.sender = sender;
        this.receiver = receiver;
        segments = new Segments(flow.sizeBytes, scheme.headerBytes);
        count = segments.count();
        unscheduled = Math.min(count, Math.min(sender.windowPackets, receiver.windowPackets));
        allowed = unscheduled;
        granted = unscheduled;
        received = new ReceivedSegments(scheme.run, flow, segments);
        timeout = new RetransmissionTimeout(scheme.timeoutNanos);
        timer = new Timer(scheme.run.clock(), this::timeOut);
    }

    void start() {
        sender.offer(this);
    }

    boolean canSend() {
        return !cutOff && (sent < allowed || !resends.isEmpty());
    }

    int unsent() {
        return count - sent + resends.size();
    }

    int missing() {
        return received.missing();
    }

    boolean needsGrants() {
        return granted < count && !cutOff;
    }

    void sendNext() {
        int segment = resends.isEmpty() ? sent++ : resends.remove();
        int queue = segment < unscheduled ? scheme.priorities.unscheduledLevel(flow.sizeBytes) : level;
        if (received.size() == 0) {
            restartTimer();
        }
        send(new ActionPacket(flow, true, segments.wireBytes(segment), queue, () -> arrive(segment)));
    }

    /** Keeps a round trip of packets granted and not yet received. */
    void grant(int grantedLevel) {
        int upTo = Math.min(count, received.size() + receiver.windowPackets);
        if (upTo > granted) {
            granted = upTo;
            restartTimer();
            control(() -> allow(upTo, grantedLevel));
        }
    }

    private void allow(int upTo, int grantedLevel) {
        allowed = Math.max(allowed, upTo);
        level = grantedLevel;
        sender.offer(this);
    }

    private void arrive(int segment) {
        if (received.add(segment)) {
            timeout.reset();
            restartTimer();
            receiver.hear(this);
        }
    }

    /**
     * A receiver that misses granted packets asks for them. If it has heard nothing, the sender tries its first again.
     */
    private void timeOut() {
        timeout.backOff();
        if (received.size() == 0) {
            resend(List.of(0));
        } else if (received.size() < granted) {
            int upTo = granted;
            List<Integer> holes = IntStream.range(received.firstMissing(), upTo)
                    .filter(segment -> !received.contains(segment))
                    .boxed()
                    .toList();
            restartTimer();
            control(() -> {
                allowed = Math.max(allowed, upTo);
                resend(holes);
            });
        }
    }

    /** What has not left yet is not lost: its sender is only busy. */
    private void resend(List<Integer> holes) {
        resends.clear();
        holes.stream().filter(segment -> segment < sent).forEach(resends::add);
        scheme.run.count("packets_resent", resends.size());
        sender.offer(this);
    }

    private void restartTimer() {
        timer.setAt(
                missing() == 0 || cutOff ? Long.MAX_VALUE : scheme.run.clock().nowNanos() + timeout.nanos());
    }

    private void control(Event arrival) {
        send(new ActionPacket(flow, false, scheme.headerBytes, CONTROL_LEVEL, arrival));
    }

    private void send(ActionPacket packet) {
        scheme.fabric().send(packet);
        if (packet.route() == null && !cutOff) {
            cutOff = true;
            timer.cancel();
            scheme.run.clock().after(0, () -> receiver.hear(this));
        }
    }
}
