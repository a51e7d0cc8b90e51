package org.merp.transport.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.merp.transport.wire.TransferStatus;

/**
 * One direction of a stream at its receiver: puts the pieces in order, and holds only what the reader leaves room for.
 */
final class StreamInput implements IncomingPiece.Owner {
    /** What a piece costs beside its bytes, so that empty ones fill the room too. */
    private static final int PIECE_COST_BYTES = 512;

    private final Conduit conduit;
    private final MemoryBudget budget;
    private final NavigableMap<Integer, IncomingPiece> pieces = new TreeMap<>();

    /** All pieces before this one have arrived. */
    private int whole;

    /** The unread bytes of those, with their cost. */
    private long wholeBytes;

    private int reading;
    private boolean hasAll;
    private boolean ended;

    StreamInput(Conduit conduit, MemoryBudget budget) {
        this.conduit = conduit;
        this.budget = budget;
    }

    /** Refuses a piece that has come before, which only a replay does. */
    IncomingPiece accept(Envelope envelope, long wireBytes) throws FlowRefusal {
        IncomingPiece earlier = pieces.get(envelope.index);
        if (hasAll
                || envelope.index < whole
                || envelope.index - whole >= 2 * StreamOutput.MOST_PIECES
                || earlier != null) {
            throw new FlowRefusal(TransferStatus.FAILED);
        }
        IncomingPiece piece = new IncomingPiece(envelope, conduit.session.seal(), wireBytes, budget, this);
        pieces.put(envelope.index, piece);
        return piece;
    }

    /** How many pieces have come without a gap. An envelope is about to say so, so they need no answer of their own. */
    int confirmByEnvelope() {
        conduit.session.answered(conduit);
        return whole;
    }

    /** Whether the last piece has come, and all before it. */
    boolean hasAll() {
        return hasAll;
    }

    /** Whether all has been read, too. */
    boolean isEnded() {
        return ended;
    }

    /** Null if there is nothing now. */
    ByteBuffer read() throws IOException {
        for (IncomingPiece piece = pieces.get(reading); piece != null && !ended; piece = pieces.get(reading)) {
            long before = piece.unreadBytes();
            ByteBuffer record = piece.read();
            wholeBytes -= reading < whole ? before - piece.unreadBytes() : 0;
            if (piece.isSpent() && reading < whole) {
                pieces.remove(reading++);
                wholeBytes -= PIECE_COST_BYTES;
                ended = piece.envelope.kind == Envelope.LAST;
            } else if (record == null) {
                break;
            }
            if (record != null) {
                return record;
            }
        }
        return null;
    }

    /** Tells the senders of the room that reading has made. */
    void announceRoom() {
        List.copyOf(pieces.tailMap(whole).values()).forEach(IncomingPiece::roomMade);
    }

    void drop() {
        List<IncomingPiece> all = List.copyOf(pieces.values());
        pieces.clear();
        all.forEach(IncomingPiece::drop);
    }

    @Override
    public int roomBytes(IncomingPiece piece) {
        long held = wholeBytes + piece.waitingBytes();
        if (piece.envelope.index > whole) {
            for (IncomingPiece earlier :
                    pieces.subMap(whole, piece.envelope.index).values()) {
                held += earlier.unreadBytes();
            }
        }
        return (int) Math.max(0, budget.streamBytes() - held);
    }

    @Override
    public void grew() {
        conduit.session.heard();
        conduit.wakeReader();
    }

    @Override
    public void completed(IncomingPiece piece) {
        for (IncomingPiece next = pieces.get(whole);
                next != null && next.isComplete() && !hasAll;
                next = pieces.get(whole)) {
            whole++;
            wholeBytes += next.unreadBytes() + PIECE_COST_BYTES;
            hasAll = next.envelope.kind == Envelope.LAST;
        }
        if (piece.envelope.index == 0 && piece.envelope.fromInitiator && hasAll) {
            conduit.session.awaitReply(conduit, piece);
        } else {
            piece.confirm(true);
        }
        grew();
    }

    /** A piece that proved too large for its path comes again, in smaller packets. */
    @Override
    public void aborted(IncomingPiece piece, String reason, boolean withdrawn) {
        if (withdrawn && piece.isUntouched()) {
            pieces.remove(piece.envelope.index);
        } else {
            conduit.fail(new IOException(reason));
        }
    }
}
