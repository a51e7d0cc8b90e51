package org.merp.transport.stream;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.merp.transport.wire.HeaderCodec;

/** What a piece's name says of it, after any label. docs/streams.md has the layout. */
public final class Envelope {
    /** The piece opens a session, and {@link #index} is the port for all that comes back. */
    static final int HELLO = 1;

    /** It accepts a session, and its payload is the responder's nonce. */
    static final int WELCOME = 2;

    /** It only asks whether the session is still there. */
    static final int PING = 3;

    static final int DATA = 4;

    /** Data, and the last in its direction. */
    static final int LAST = 5;

    /** It ends a stream at once, and its payload says why. */
    static final int RESET = 6;

    static final int MOST_LABEL_BYTES = 200;

    private static final int VERSION = 1;
    private static final int BYTES = 24;

    final int kind;
    final boolean fromInitiator;
    final long session;
    final int stream;
    final int index;

    /** How many of the stream's pieces have come the other way, without a gap. */
    final int confirmed;

    Envelope(int kind, boolean fromInitiator, long session, int stream, int index, int confirmed) {
        this.kind = kind;
        this.fromInitiator = fromInitiator;
        this.session = session;
        this.stream = stream;
        this.index = index;
        this.confirmed = confirmed;
    }

    /** Reads from the mark on, and leaves the buffer at the tag. Empty unless it is well formed and of this version. */
    public static Optional<Envelope> read(ByteBuffer in) {
        if (in.remaining() < BYTES || in.get() != HeaderCodec.ENVELOPE_MARK || in.get() != VERSION) {
            return Optional.empty();
        }
        int kind = in.get();
        int direction = in.get();
        Envelope read = new Envelope(kind, direction == 0, in.getLong(), in.getInt(), in.getInt(), in.getInt());
        boolean isSound = kind >= HELLO
                && kind <= RESET
                && (direction == 0 || direction == 1)
                && (read.stream | read.index | read.confirmed) >= 0;
        return isSound ? Optional.of(read) : Optional.empty();
    }

    public byte[] bytes() {
        return ByteBuffer.allocate(BYTES)
                .put(HeaderCodec.ENVELOPE_MARK)
                .put((byte) VERSION)
                .put((byte) kind)
                .put((byte) (fromInitiator ? 0 : 1))
                .putLong(session)
                .putInt(stream)
                .putInt(index)
                .putInt(confirmed)
                .array();
    }
}
