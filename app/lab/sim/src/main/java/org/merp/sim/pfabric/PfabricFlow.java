package org.merp.sim.pfabric;

import java.util.ArrayDeque;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.engine.Timer;
import org.merp.sim.segment.ReceivedSegments;
import org.merp.sim.segment.SegmentSet;
import org.merp.sim.segment.Segments;

/**
 * The two ends of a flow under pFabric's minimal rate control. It starts at line rate with no handshake, acknowledges
 * selectively, and looks for loss only after a fixed time-out, which leads to probe mode.
 *
 * <p>The published sender resends data on its first five time-outs, and only then probes. But most time-outs mean that
 * the flow was preempted and its packets are still queued, and the duplicates are enough to overload a busy fabric. So
 * this one probes from the first. A probe cannot overtake its flow's data, so its answer tells exactly what was lost.
 * It also shows that the path is open again, so the flow goes back to line rate with no slow start.
 */
final class PfabricFlow {
    final SimFlow flow;
    private final Pfabric scheme;
    private final Segments segments;
    private final ReceivedSegments received;
    private final SegmentSet acknowledged;
    private final Timer timeout;
    private final int count;
    private final int windowPackets;

    /** In order of sending, from the oldest that is neither acknowledged nor known to be lost. */
    private final ArrayDeque<PfabricPacket> outstanding = new ArrayDeque<>();

    private final ArrayDeque<PfabricPacket> lost = new ArrayDeque<>(0);
    private long remainingBytes;
    private long transmissions;
    private int nextNew;

    PfabricFlow(Pfabric scheme, SimFlow flow) {
        this.scheme = scheme;
        this.flow = flow;
        segments = new Segments(flow.sizeBytes, scheme.headerBytes);
        count = segments.count();
        windowPackets = scheme.windowPackets(flow);
        received = new ReceivedSegments(scheme.run, flow, segments);
        acknowledged = new SegmentSet(count);
        timeout = new Timer(scheme.run.clock(), this::probe);
        remainingBytes = segments.wireBytesFrom(0);
        restartTimer();
    }

    void fillWindow() {
        while (outstanding.size() < windowPackets && (!lost.isEmpty() || nextNew < count)) {
            int segment = lost.isEmpty() ? nextNew++ : lost.remove().segment;
            if (!acknowledged.contains(segment)) {
                outstanding.add(send(segment, segments.wireBytes(segment)));
            }
        }
    }

    void receive(PfabricPacket packet) {
        if (!packet.isProbe()) {
            received.add(packet.segment);
        }
        PfabricPacket answer = new PfabricPacket(this, false, scheme.headerBytes, packet.segment, packet.serial);
        answer.firstMissing = received.firstMissing();
        scheme.fabric().send(answer);
    }

    void acknowledge(PfabricPacket answer) {
        if (!answer.isProbe()) {
            markAcknowledged(answer.segment);
        }
        while (acknowledged.firstMissing() < answer.firstMissing) {
            markAcknowledged(acknowledged.firstMissing());
        }
        if (acknowledged.isComplete()) {
            timeout.cancel();
            return;
        }
        retire(answer.isProbe() ? answer.serial : 0);
        fillWindow();
    }

    private void markAcknowledged(int segment) {
        if (acknowledged.add(segment)) {
            remainingBytes -= segments.wireBytes(segment);
        }
    }

    /** Frees the window of what has been acknowledged, and of whatever else was sent before an answered probe. */
    private void retire(long probeSerial) {
        while (!outstanding.isEmpty()) {
            if (acknowledged.contains(outstanding.peek().segment)) {
                outstanding.remove();
            } else if (outstanding.peek().serial < probeSerial) {
                lost.add(outstanding.remove());
            } else {
                break;
            }
            restartTimer();
        }
    }

    private void probe() {
        restartTimer();
        send(PfabricPacket.PROBE, scheme.headerBytes + 1);
    }

    private PfabricPacket send(int segment, int bytes) {
        PfabricPacket packet = new PfabricPacket(this, true, bytes, segment, transmissions++);
        packet.remainingBytes = remainingBytes;
        scheme.fabric().send(packet);
        if (packet.route() == null) {
            // Failed links stay down, so the hosts are cut off for good.
            timeout.cancel();
        }
        return packet;
    }

    private void restartTimer() {
        timeout.setAt(scheme.run.clock().nowNanos() + scheme.rtoNanos);
    }
}
