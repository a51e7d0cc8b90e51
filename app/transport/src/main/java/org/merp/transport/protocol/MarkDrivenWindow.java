package org.merp.transport.protocol;

import org.merp.transport.congestion.DctcpWindow;
import org.merp.transport.congestion.MarkThreshold;
import org.merp.transport.congestion.McpWindow;
import org.merp.transport.congestion.WindowLaw;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/** The window in MCP mode, which follows the switches' marks: MCP's with a deadline, and DCTCP's without. */
final class MarkDrivenWindow implements UnscheduledWindow {
    private final WindowLaw law;
    private long cutNanos = Long.MIN_VALUE;

    /** The deadline is counted from the start, or 0 for none. */
    MarkDrivenWindow(int segments, long deadlineNanos, TransportSettings settings, long startNanos) {
        double packetsPerNano = settings.lineRateBps() / 8e9 / settings.packetBytes();
        int markPackets = MarkThreshold.packets(settings.lineRateBps(), settings.fabricRttNanos())
                * MarkThreshold.PACKET_BYTES
                / settings.packetBytes();
        long rttNanos = settings.fabricRttNanos() + settings.jitterNanos();
        if (deadlineNanos == 0) {
            // Room for the path and a queue well past K, and a bound on what a path without marks is offered.
            law = new DctcpWindow((int) Math.min(Receiver.MAX_WINDOW, packetsPerNano * rttNanos + 2 * markPackets + 2));
        } else {
            law = new McpWindow(
                    segments, startNanos + deadlineNanos, packetsPerNano, markPackets, rttNanos, startNanos);
        }
        // The first window leaves with the SYN, so no handshake has timed the path.
        law.opened(settings.fabricRttNanos(), startNanos);
    }

    @Override
    public int packets(int fullPackets) {
        return law.packets();
    }

    @Override
    public void answered(Header answer, int covered, int fullPackets, long sentNanos, long nowNanos) {
        if (answer.type == PacketType.DATAACK || covered > 0) {
            law.answered(covered, answer.marked, sentNanos, nowNanos);
        }
        if (covered > 0 && sentNanos > cutNanos) {
            law.advanced();
        }
    }

    @Override
    public void lost(long sentNanos, long nowNanos) {
        if (sentNanos > cutNanos) {
            cutNanos = nowNanos;
            law.lost();
        }
    }

    @Override
    public void timedOut(long sentNanos, long nowNanos) {
        cutNanos = nowNanos - 1;
        law.timedOut();
    }

    @Override
    public boolean isHopeless(long nowNanos) {
        return law.isHopeless(nowNanos);
    }
}
