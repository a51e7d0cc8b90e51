package org.merp.sim.paced;

import java.util.ArrayDeque;
import org.merp.sim.segment.SegmentSet;
import org.merp.sim.segment.Segments;

/** What a sender has still to send. Queues are FIFO, so an answer shows that any unanswered data before it is lost. */
final class UnsentData {
    private final Segments segments;
    private final SegmentSet acknowledged;
    private final ArrayDeque<Request> inFlight = new ArrayDeque<>();
    private final ArrayDeque<Integer> lost = new ArrayDeque<>(0);
    private int nextNew;
    private long bytes;

    UnsentData(Segments segments) {
        this.segments = segments;
        acknowledged = new SegmentSet(segments.count());
        bytes = segments.wireBytesFrom(0);
    }

    /** The wire bytes that are unsent or lost. */
    long bytes() {
        return bytes;
    }

    boolean isDelivered() {
        return acknowledged.isComplete();
    }

    /** Removes the segment to send next. There must be one. */
    int take() {
        int segment = lost.isEmpty() ? nextNew++ : lost.remove();
        bytes -= segments.wireBytes(segment);
        return segment;
    }

    void sent(Request data) {
        inFlight.add(data);
    }

    void acknowledge(PacedAck answer) {
        if (answer.echo.segment != Request.NO_DATA) {
            acknowledged.add(answer.echo.segment);
        }
        while (acknowledged.firstMissing() < answer.firstMissing) {
            acknowledged.add(acknowledged.firstMissing());
        }
        while (!inFlight.isEmpty() && inFlight.peek().serial <= answer.echo.serial) {
            int segment = inFlight.remove().segment;
            if (!acknowledged.contains(segment)) {
                lost.add(segment);
                bytes += segments.wireBytes(segment);
            }
        }
    }
}
