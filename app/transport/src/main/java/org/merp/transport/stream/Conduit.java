package org.merp.transport.stream;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/**
 * One end of a stream, for code on the endpoint's thread. No method blocks. The initiator's bytes begin with the
 * stream's head: whether it is a request, and its name.
 */
public final class Conduit {
    /** Hears of a conduit, never from within a call to it. */
    public interface Listener {
        /** {@link Conduit#read} may have more, or the end. */
        void readable();

        /** {@link Conduit#hasRoom} has become true. */
        default void writable() {}

        /** All that was written has been confirmed, and all that came has been read. */
        default void finished() {}

        /** What was unread is lost. Called at most once, and then nothing else is. */
        void failed(IOException cause);
    }

    private static final int MOST_REASON_CHARS = 300;

    /** A body that is longer goes as a burst, since the smallest segments could not number it. */
    private static final long MOST_BODY_BYTES = 900_000_000_000L;

    final Session session;
    final int id;
    final StreamInput input;

    private final StreamOutput output;
    private Listener listener;
    private String name = "";
    private byte[] label = new byte[0];
    private boolean request;
    private ByteBuffer head;
    private ByteBuffer afterHead;
    private boolean waking;
    private boolean discarding;
    private boolean over;

    Conduit(Session session, int id) {
        this.session = session;
        this.id = id;
        input = new StreamInput(this, session.host.incoming);
        output = new StreamOutput(this, session.host.outgoing);
        head = session.isInitiator ? null : ByteBuffer.allocate(2);
    }

    public void listen(Listener newListener) {
        listener = newListener;
    }

    public InetSocketAddress peer() {
        return session.peer;
    }

    /** As the initiator gave it, so not to be trusted. */
    public String name() {
        return name;
    }

    public boolean isRequest() {
        return request;
    }

    /** The next bytes, which are the caller's to keep; null if there are none now. */
    public ByteBuffer read() {
        ByteBuffer next = afterHead;
        afterHead = null;
        try {
            return next != null || over ? next : input.read();
        } catch (IOException forged) {
            fail(forged);
            return null;
        }
    }

    /** Call it after some reads. Returns whether the far end's last byte has been read. */
    public boolean finishReading() {
        if (over) {
            return input.isEnded();
        }
        input.announceRoom();
        boolean ended = afterHead == null && input.isEnded();
        if (ended) {
            endIfOver();
        }
        return ended;
    }

    /** A writer that goes on regardless makes memory grow. */
    public boolean hasRoom() {
        return output.hasRoom();
    }

    /**
     * Has the next bytes go as one flow of their size. It is ignored within an earlier such stretch.
     *
     * @param deadline counted from when they start; zero for none
     */
    public void expect(long bytes, Duration deadline) {
        if (bytes > 0 && bytes <= MOST_BODY_BYTES && !output.owesBytes()) {
            output.expect(bytes, deadline);
        }
    }

    /** Takes all the remaining bytes. They leave after {@link #flush}. */
    public void write(ByteBuffer bytes) {
        if (output.isShut() || output.isDropped()) {
            fail(new IOException("the stream is closed"));
        } else {
            output.write(bytes);
        }
    }

    public void flush() {
        output.flush();
    }

    /** Ends this direction, after what has been written. */
    public void shutdown() {
        if (output.owesBytes()) {
            reset("the sender ended before the size that it had announced");
        } else {
            output.shut();
            output.flush();
        }
    }

    /** Sends what has been written, and wants nothing more. The listener hears no more. */
    public void close() {
        listener = null;
        discarding = true;
        shutdown();
        wakeReader();
    }

    /** Ends both directions at once, and tells the far end why. The listener hears no more. */
    public void reset(String reason) {
        if (over) {
            return;
        }
        listener = null;
        over = true;
        output.drop();
        byte[] text = Ascii.truncate(reason, MOST_REASON_CHARS, "...").getBytes(StandardCharsets.UTF_8);
        if (session.isOpen()) {
            // Until the far end knows why, its pieces are left waiting and not refused.
            session.send(
                    OutgoingPiece.of(envelope(Envelope.RESET, 0), session.seal(), text, (piece, failure) -> remove()));
        } else {
            remove();
        }
    }

    /** What controllers call this end's flows, if there is no key. */
    public void setLabel(String text) {
        ByteBuffer bytes = ByteBuffer.allocate(Envelope.MOST_LABEL_BYTES);
        StandardCharsets.UTF_8.newEncoder().encode(CharBuffer.wrap(text), bytes, true);
        label = Arrays.copyOf(bytes.array(), bytes.position());
    }

    void begin(String streamName, boolean isRequest) {
        name = streamName;
        request = isRequest;
        byte[] text = streamName.getBytes(StandardCharsets.UTF_8);
        label = text.length <= Envelope.MOST_LABEL_BYTES ? text : label;
        output.write(ByteBuffer.allocate(2 + text.length)
                .put((byte) (isRequest ? 1 : 0))
                .put((byte) text.length)
                .put(text)
                .flip());
    }

    byte[] label() {
        return label;
    }

    Envelope envelope(int kind, int index) {
        return new Envelope(kind, session.isInitiator, session.id, id, index, input.confirmByEnvelope());
    }

    /** The far end has all of so many pieces. */
    void confirm(int pieces) {
        output.confirm(pieces);
    }

    void roomMade() {
        if (listener != null) {
            listener.writable();
        }
    }

    /** Once for all the packets that are being read. */
    void wakeReader() {
        if (!waking) {
            waking = true;
            session.host.carrier.post(this::deliver);
        }
    }

    void sendingFailed(IOException failure) {
        if (Session.isLostBy(failure)) {
            session.lose(failure);
        } else if (failure instanceof FlowRefusal && input.hasAll()) {
            endedThere("");
        } else {
            fail(failure);
        }
    }

    /** An end that has sent all it had, and reads no more, takes nothing back from the reader here. */
    void endedThere(String reason) {
        if (input.hasAll() && reason.isEmpty() && !over) {
            output.drop();
            roomMade();
            endIfOver();
        } else {
            lose(new IOException(reason.isEmpty() ? "the far end closed the stream" : reason));
        }
    }

    /** Tells both the listener and the far end. */
    void fail(IOException cause) {
        tell(cause);
        reset(String.valueOf(cause.getMessage()));
    }

    /** Tells only the listener. */
    void lose(IOException cause) {
        tell(cause);
        over = true;
        output.drop();
        remove();
    }

    void endIfOver() {
        if (over || !output.isOver()) {
            return;
        }
        if (input.isEnded() && afterHead == null) {
            over = true;
            remove();
            Optional.ofNullable(listener).ifPresent(last -> session.host.carrier.post(last::finished));
        } else if (discarding) {
            reset("");
        }
    }

    private void tell(IOException cause) {
        Listener last = listener;
        listener = null;
        if (last != null) {
            session.host.carrier.post(() -> last.failed(cause));
        }
    }

    private void remove() {
        input.drop();
        session.remove(this);
    }

    private void deliver() {
        waking = false;
        if (head != null && !readHead()) {
            return;
        }
        if (discarding) {
            while (read() != null) {
                // Nobody wants it.
            }
            finishReading();
            endIfOver();
        } else if (listener != null && !over) {
            listener.readable();
        }
    }

    /** Hands the stream to its service once its name has come. */
    private boolean readHead() {
        for (ByteBuffer next = read(); next != null; next = read()) {
            while (head.hasRemaining() && next.hasRemaining()) {
                head.put(next.get());
                if (head.position() == 2) {
                    head = ByteBuffer.allocate(2 + (head.get(1) & 0xff)).put(head.flip());
                }
            }
            if (!head.hasRemaining()) {
                request = head.get(0) == 1;
                name = new String(head.array(), 2, head.limit() - 2, StandardCharsets.UTF_8);
                head = null;
                afterHead = next.hasRemaining() ? next : null;
                session.acceptor.accept(this);
                return true;
            }
        }
        if (input.isEnded()) {
            reset("the stream ended before its name");
        }
        return false;
    }
}
