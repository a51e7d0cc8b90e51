package org.merp.transport.stream;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.merp.transport.wire.TransferStatus;

/** An endpoint's sessions: it opens them, takes those that peers open, and hands each incoming piece to its own. */
public final class Sessions {
    private static final long SWEEP_NANOS = 1_000_000_000;

    /** After this long with no stream, the peer may have been restarted, so the next stream gets a new session. */
    private static final long FRESH_NANOS = 2_000_000_000;

    /** A responder keeps a session with no stream well beyond that. */
    private static final long KEPT_NANOS = 30_000_000_000L;

    private static final int MOST_SESSIONS = 4096;
    private static final int MOST_SHORT_BYTES = 2000;

    final FlowCarrier carrier;
    final MemoryBudget incoming = new MemoryBudget();
    final MemoryBudget outgoing = new MemoryBudget();

    private final Seal shared;
    private final long quietNanos;
    private final Map<Long, Session> initiated = new HashMap<>();
    private final Map<InetSocketAddress, Session> latest = new HashMap<>();
    private final Map<Long, Session> accepted = new LinkedHashMap<>();
    private SecureRandom random;
    private boolean sweeping;
    private boolean closed;

    /** After the quiet time, a silent peer that has streams is asked whether it is there, once for all. */
    public Sessions(FlowCarrier carrier, Optional<byte[]> key, long quietNanos) {
        this.quietNanos = quietNanos;
        this.carrier = carrier;
        shared = key.map(Seal::of).orElse(Seal.NONE);
    }

    /**
     * Completes once a peer has shown that it takes streams. It fails with a {@link PortUnreachableException} if
     * nothing listens there, and with a {@link FlowRefusal} if what does will not.
     */
    public CompletableFuture<Void> reach(InetSocketAddress peer) {
        return session(peer).opened.copy();
    }

    /** The listener may hear of a failure as soon as this has returned. Nothing leaves before the first flush. */
    public Conduit connect(InetSocketAddress peer, String name, boolean isRequest) {
        Conduit conduit = session(peer).newStream();
        conduit.begin(name, isRequest);
        return conduit;
    }

    /** How many are open. */
    public int streams() {
        int streams = 0;
        for (Session session : Iterables.concat(initiated.values(), accepted.values())) {
            streams += session.streams();
        }
        return streams;
    }

    /** What the streams hold, in both directions. */
    public long heldBytes() {
        return incoming.heldBytes() + outgoing.heldBytes();
    }

    /**
     * Takes a flow whose name has an envelope.
     *
     * @param sealed the name from the envelope's mark on
     * @param acceptor gets new streams; null on a port that takes none
     */
    public FlowStore accept(InetSocketAddress from, ByteBuffer sealed, long wireBytes, Consumer<Conduit> acceptor)
            throws FlowRefusal {
        Envelope envelope = Envelope.read(sealed).orElseThrow(() -> new FlowRefusal(TransferStatus.BAD_NAME));
        if (envelope.kind == Envelope.HELLO) {
            if (acceptor == null
                    || closed
                    || !envelope.fromInitiator
                    || envelope.index == 0
                    || envelope.index > 0xffff) {
                throw new FlowRefusal(TransferStatus.BAD_NAME);
            }
            check(shared, envelope, wireBytes, sealed);
            InetSocketAddress peer = new InetSocketAddress(from.getAddress(), envelope.index);
            return shortPiece(envelope, shared, wireBytes, none -> welcome(envelope.session, peer, acceptor));
        }
        Session session = (envelope.fromInitiator ? accepted : initiated).get(envelope.session);
        if (session != null && envelope.kind == Envelope.WELCOME && session.isInitiator) {
            // Its payload need not be secret, and the session's key is wrong unless it came whole.
            check(shared, envelope, wireBytes, sealed);
            return shortPiece(envelope, Seal.NONE, wireBytes, nonce -> {
                if (!session.isOpen() && nonce.remaining() == Seal.NONCE_BYTES) {
                    byte[] bytes = new byte[Seal.NONCE_BYTES];
                    nonce.get(bytes);
                    session.open(shared.forSession(session.id, bytes));
                }
            });
        }
        if (session == null || !session.isOpen() || envelope.kind == Envelope.WELCOME) {
            throw new FlowRefusal(TransferStatus.UNKNOWN);
        }
        check(session.seal(), envelope, wireBytes, sealed);
        return session.accept(envelope, wireBytes);
    }

    /** Fails every stream. A peer finds out when it next sends, or asks. */
    public void close(IOException cause) {
        closed = true;
        all().forEach(session -> session.lose(cause));
    }

    /** For a piece that is no stream's data, and is wanted only whole. */
    FlowStore shortPiece(Envelope envelope, Seal seal, long wireBytes, Consumer<ByteBuffer> reader) throws FlowRefusal {
        if (wireBytes > MOST_SHORT_BYTES) {
            throw new FlowRefusal(TransferStatus.TOO_LARGE);
        }
        return new IncomingPiece(envelope, seal, wireBytes, incoming, new IncomingPiece.Owner() {
            @Override
            public int roomBytes(IncomingPiece piece) {
                return incoming.streamBytes();
            }

            @Override
            public void completed(IncomingPiece piece) {
                ByteBuffer payload;
                try {
                    payload = wireBytes == 0 ? ByteBuffer.allocate(0) : piece.read();
                } catch (IOException forged) {
                    piece.drop();
                    return;
                }
                piece.confirm(true);
                reader.accept(payload);
            }
        });
    }

    void forget(Session session) {
        (session.isInitiator ? initiated : accepted).remove(session.id, session);
        latest.remove(session.peer, session);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // No timer here is ever cancelled.
    void schedule(Runnable task, long delayNanos) {
        carrier.schedule(task, delayNanos);
    }

    private Session session(InetSocketAddress peer) {
        Session known = latest.get(peer);
        if (known != null
                && known.canOpenMore()
                && (!known.isOpen() || known.streams() > 0 || known.silentNanos() < FRESH_NANOS)) {
            return known;
        }
        Session session = new Session(this, random().nextLong(), peer, null);
        initiated.put(session.id, session);
        latest.put(peer, session);
        sweepSoon();
        try {
            InetSocketAddress back = carrier.returnAddress(peer);
            Envelope envelope = new Envelope(Envelope.HELLO, true, session.id, 0, back.getPort(), 0);
            OutgoingPiece hello = OutgoingPiece.of(envelope, shared, new byte[0], (piece, failure) -> {
                session.heard();
                session.greeted = true;
                if (failure != null && !session.isOpen()) {
                    session.lose(failure);
                }
            });
            hello.from = back.getAddress().isAnyLocalAddress() ? null : back.getAddress();
            session.send(hello);
        } catch (IOException noPort) {
            carrier.post(() -> session.lose(noPort));
        }
        return session;
    }

    /** A repeated or replayed hello changes nothing, or makes a session whose key nobody else has. */
    private void welcome(long id, InetSocketAddress peer, Consumer<Conduit> acceptor) {
        if (accepted.size() >= MOST_SESSIONS) {
            accepted.values().stream()
                    .filter(old -> old.streams() == 0)
                    .findFirst()
                    .ifPresent(this::forget);
        }
        if (accepted.containsKey(id) || accepted.size() >= MOST_SESSIONS) {
            return;
        }
        byte[] nonce = new byte[Seal.NONCE_BYTES];
        random().nextBytes(nonce);
        Session session = new Session(this, id, peer, acceptor);
        accepted.put(id, session);
        session.open(shared.forSession(id, nonce));
        sweepSoon();
        Envelope envelope = new Envelope(Envelope.WELCOME, false, id, 0, 0, 0);
        OutgoingPiece welcome = OutgoingPiece.of(envelope, Seal.NONE, nonce, (piece, failure) -> {});
        welcome.addTag(shared);
        session.send(welcome);
    }

    private static void check(Seal seal, Envelope envelope, long wireBytes, ByteBuffer rest) throws FlowRefusal {
        byte[] tag = new byte[rest.remaining()];
        rest.get(tag);
        if (!MessageDigest.isEqual(tag, seal.tag(envelope, wireBytes))) {
            throw new FlowRefusal(TransferStatus.WRONG_KEY);
        }
    }

    private void sweepSoon() {
        if (!sweeping) {
            sweeping = true;
            schedule(this::sweep, SWEEP_NANOS);
        }
    }

    private void sweep() {
        sweeping = false;
        for (Session session : all()) {
            if (session.silentNanos() < quietNanos) {
                continue;
            }
            if (!session.isOpen()) {
                if (session.greeted) {
                    session.lose(new IOException("the peer answers, but its own packets do not reach this host"));
                }
            } else if (session.streams() > 0) {
                session.ping();
            } else if (session.isInitiator || session.silentNanos() > KEPT_NANOS) {
                forget(session);
            }
        }
        if (!initiated.isEmpty() || !accepted.isEmpty()) {
            sweepSoon();
        }
    }

    private List<Session> all() {
        return ImmutableList.copyOf(Iterables.concat(initiated.values(), accepted.values()));
    }

    /** Made when first needed, since that takes some milliseconds. */
    private SecureRandom random() {
        random = random == null ? new SecureRandom() : random;
        return random;
    }
}
