package org.merp.transport.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.merp.transport.protocol.Burst;

/** One direction of a stream at its sender: cuts what is written into pieces, and sends them. */
final class StreamOutput implements OutgoingPiece.Owner {
    /** Beyond so many unconfirmed pieces, small writes gather into larger ones. */
    static final int MOST_PIECES = 8;

    /** With this much of a body at hand, the bytes before it go in its flow. */
    private static final int JOINING_BYTES = 2 * Seal.RECORD_BYTES;

    /** Bytes that the application has announced, which go as one flow. */
    private static final class Body {
        final long startOffset;
        final long endOffset;
        final Duration deadline;

        Body(long startOffset, long endOffset, Duration deadline) {
            this.startOffset = startOffset;
            this.endOffset = endOffset;
            this.deadline = deadline;
        }
    }

    private final Conduit conduit;
    private final SendBuffer buffer;
    private final Deque<OutgoingPiece> flying = new ArrayDeque<>(2);
    private final Deque<Body> bodies = new ArrayDeque<>(1);
    private Burst burst;
    private long cutOffset;
    private long announcedOffset;
    private int pieces;
    private boolean shut;
    private boolean cutLast;
    private boolean dropped;
    private boolean refusedRoom;

    StreamOutput(Conduit conduit, MemoryBudget budget) {
        this.conduit = conduit;
        buffer = new SendBuffer(budget);
    }

    /** After a false, the conduit is told when there is room. */
    boolean hasRoom() {
        refusedRoom = !dropped && !buffer.hasRoom();
        return !refusedRoom;
    }

    boolean isShut() {
        return shut;
    }

    /** Whether nothing more will be sent. */
    boolean isOver() {
        return dropped || (cutLast && flying.isEmpty());
    }

    boolean isDropped() {
        return dropped;
    }

    /** Whether an announced body has yet to be written whole. */
    boolean owesBytes() {
        return buffer.endOffset() < announcedOffset;
    }

    void expect(long bytes, Duration deadline) {
        announcedOffset = buffer.endOffset() + bytes;
        bodies.add(new Body(buffer.endOffset(), announcedOffset, deadline));
    }

    void write(ByteBuffer bytes) {
        buffer.append(bytes);
    }

    void shut() {
        shut = true;
    }

    /** Sends what may go. */
    void flush() {
        if (dropped || !conduit.session.isOpen()) {
            return;
        }
        if (!flying.isEmpty() && !flying.getLast().sentAll) {
            flying.getLast().flow.supplied();
        }
        while (!cutLast && flying.size() < MOST_PIECES && (flying.isEmpty() || flying.getLast().sentAll)) {
            if (cutOffset == buffer.endOffset() && !shut) {
                break;
            }
            cut();
        }
    }

    /** The far end has all of so many pieces. */
    void confirm(int count) {
        for (OutgoingPiece piece : List.copyOf(flying)) {
            if (piece.envelope.index < count && !piece.confirmed) {
                piece.flow.confirm();
            }
        }
    }

    /** Gives up whatever is left. */
    void drop() {
        dropped = true;
        flying.forEach(piece -> piece.flow.cancel());
        flying.clear();
        buffer.discardBefore(buffer.endOffset());
    }

    @Override
    public void progressed() {
        if (dropped) {
            return;
        }
        buffer.discardBefore(flying.isEmpty() ? cutOffset : flying.getFirst().neededOffset());
        if (flying.isEmpty() && cutOffset == buffer.endOffset()) {
            burst = null;
        }
        flush();
        if (refusedRoom && hasRoom()) {
            conduit.roomMade();
        }
    }

    @Override
    public void ended(OutgoingPiece piece, IOException failure) {
        if (dropped) {
            return;
        }
        if (failure != null) {
            conduit.sendingFailed(failure);
            return;
        }
        conduit.session.heard();
        piece.confirmed = true;
        piece.sentAll = true;
        while (!flying.isEmpty() && flying.getFirst().confirmed) {
            flying.removeFirst();
        }
        progressed();
        conduit.endIfOver();
    }

    private void cut() {
        long written = buffer.endOffset();
        Body body = bodies.peek();
        long end;
        Burst.Place place = null;
        boolean isBody = body != null
                && (body.startOffset == cutOffset
                        || (body.startOffset - cutOffset <= JOINING_BYTES
                                && written >= Math.min(body.endOffset, body.startOffset + JOINING_BYTES)));
        if (isBody) {
            end = bodies.remove().endOffset;
            burst = null;
        } else {
            long nowNanos = System.nanoTime();
            burst = burst == null ? new Burst(0, nowNanos) : burst;
            end = Math.min(body == null ? written : body.startOffset, cutOffset + burst.roomBytes());
            place = burst.next(end - cutOffset, nowNanos);
        }
        cutLast = shut && end == written;
        Envelope envelope = conduit.envelope(cutLast ? Envelope.LAST : Envelope.DATA, pieces++);
        OutgoingPiece piece = new OutgoingPiece(
                envelope, conduit.session.seal(), conduit.label(), buffer, cutOffset, end - cutOffset, this);
        piece.place = place;
        piece.deadline = isBody ? body.deadline : Duration.ZERO;
        cutOffset = end;
        flying.add(piece);
        piece.flow = conduit.session.send(piece);
    }
}
