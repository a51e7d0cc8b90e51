package org.merp.transport.stream;

import com.google.common.collect.Iterables;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.merp.transport.wire.TransferStatus;

/** The streams that one endpoint, the initiator, has opened to another, and their key. */
final class Session {
    /** The longest that a request's confirmation waits for the reply to do its job. No sender times out so soon. */
    private static final long REPLY_NANOS = 1_000_000;

    private static final int MOST_STREAMS = 16_384;

    /** Gaps among the ids that have been used. Past so many the oldest counts as used. */
    private static final int MOST_GAPS = 4096;

    final Sessions host;
    final long id;
    final boolean isInitiator;
    final InetSocketAddress peer;

    /** Null at the initiator. */
    final Consumer<Conduit> acceptor;

    /** Completes once pieces can be sent. */
    final CompletableFuture<Void> opened = new CompletableFuture<>();

    /** Whether the initiator's hello has been answered, or has failed. */
    boolean greeted;

    private final Map<Integer, Conduit> streams = new HashMap<>();
    private final RangeSet<Integer> usedIds = TreeRangeSet.create();
    private final Map<Conduit, IncomingPiece> unanswered = new HashMap<>();
    /** Those of them that were there when the timer last ran. */
    private final Set<Conduit> overdue = new HashSet<>();

    private Seal seal;
    private int lastId;
    private int pings;
    private long heardNanos = System.nanoTime();
    private boolean answering;
    private boolean pinging;

    Session(Sessions host, long id, InetSocketAddress peer, Consumer<Conduit> acceptor) {
        this.host = host;
        this.id = id;
        this.peer = peer;
        this.acceptor = acceptor;
        isInitiator = acceptor == null;
    }

    /** Whether a flow's failure speaks of the peer, and not only of its stream. */
    static boolean isLostBy(IOException failure) {
        return failure instanceof PortUnreachableException
                || (failure instanceof FlowRefusal && ((FlowRefusal) failure).status == TransferStatus.UNKNOWN);
    }

    boolean isOpen() {
        return seal != null;
    }

    Seal seal() {
        return seal;
    }

    int streams() {
        return streams.size();
    }

    boolean canOpenMore() {
        return lastId < Integer.MAX_VALUE - 1;
    }

    long silentNanos() {
        return System.nanoTime() - heardNanos;
    }

    void heard() {
        heardNanos = System.nanoTime();
    }

    void open(Seal agreed) {
        seal = agreed;
        heard();
        List.copyOf(streams.values()).forEach(Conduit::flush);
        opened.complete(null);
    }

    Conduit newStream() {
        Conduit conduit = new Conduit(this, ++lastId);
        streams.put(conduit.id, conduit);
        return conduit;
    }

    FlowCarrier.Sending send(OutgoingPiece piece) {
        return host.carrier.send(peer, piece);
    }

    /** Takes a piece whose tag is right. */
    FlowStore accept(Envelope envelope, long wireBytes) throws FlowRefusal {
        if (envelope.kind == Envelope.PING) {
            return host.shortPiece(envelope, seal, wireBytes, payload -> {});
        }
        Conduit conduit = find(envelope.stream);
        heard();
        if (envelope.kind == Envelope.RESET) {
            return host.shortPiece(envelope, seal, wireBytes, reason -> {
                if (conduit != null) {
                    conduit.confirm(envelope.confirmed);
                    conduit.endedThere(StandardCharsets.UTF_8.decode(reason).toString());
                }
            });
        }
        if (conduit == null) {
            throw new FlowRefusal(TransferStatus.FAILED);
        }
        IncomingPiece piece = conduit.input.accept(envelope, wireBytes);
        conduit.confirm(envelope.confirmed);
        return piece;
    }

    /** Holds back the confirmation of a request that came as one piece. */
    void awaitReply(Conduit conduit, IncomingPiece request) {
        unanswered.put(conduit, request);
        if (!answering) {
            answering = true;
            host.schedule(this::answerOverdue, REPLY_NANOS / 2);
        }
    }

    void answered(Conduit conduit) {
        overdue.remove(conduit);
        IncomingPiece request = unanswered.remove(conduit);
        if (request != null) {
            request.confirm(false);
        }
    }

    void remove(Conduit conduit) {
        streams.remove(conduit.id, conduit);
    }

    /** Finds out whether the peer is still there. */
    void ping() {
        if (!pinging && isOpen()) {
            pinging = true;
            Envelope envelope = new Envelope(Envelope.PING, isInitiator, id, 0, pings++, 0);
            send(OutgoingPiece.of(envelope, seal, new byte[0], (piece, failure) -> {
                pinging = false;
                heard();
                Optional.ofNullable(failure).ifPresent(this::lose);
            }));
        }
    }

    void lose(IOException cause) {
        host.forget(this);
        List.copyOf(streams.values()).forEach(conduit -> conduit.lose(new PeerLostException(cause)));
        opened.completeExceptionally(cause);
    }

    /** Null for a stream that has ended. A new id opens one, whichever of its pieces comes first. */
    private Conduit find(int streamId) throws FlowRefusal {
        Conduit known = streams.get(streamId);
        if (known != null || isInitiator || streamId == Integer.MAX_VALUE || usedIds.contains(streamId)) {
            return known;
        }
        if (host.streams() >= MOST_STREAMS) {
            throw new FlowRefusal(TransferStatus.BUSY);
        }
        usedIds.add(Range.closedOpen(streamId, streamId + 1));
        if (usedIds.asRanges().size() > MOST_GAPS) {
            usedIds.add(Range.closedOpen(0, Iterables.get(usedIds.asRanges(), 1).upperEndpoint()));
        }
        Conduit conduit = new Conduit(this, streamId);
        streams.put(streamId, conduit);
        return conduit;
    }

    private void answerOverdue() {
        List<IncomingPiece> requests = overdue.stream().map(unanswered::remove).collect(Collectors.toList());
        overdue.clear();
        overdue.addAll(unanswered.keySet());
        answering = !overdue.isEmpty();
        if (answering) {
            host.schedule(this::answerOverdue, REPLY_NANOS / 2);
        }
        requests.forEach(request -> request.confirm(true));
    }
}
