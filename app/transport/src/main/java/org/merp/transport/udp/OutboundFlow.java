package org.merp.transport.udp;

import static com.google.common.base.Preconditions.checkArgument;
import static org.merp.transport.protocol.TransportSettings.MIN_PACKET_BYTES;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.merp.transport.DeadlineException;
import org.merp.transport.Source;
import org.merp.transport.Transfer;
import org.merp.transport.protocol.PathEstimate;
import org.merp.transport.protocol.Sender;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.stream.FlowCarrier;
import org.merp.transport.stream.FlowRefusal;
import org.merp.transport.stream.OutgoingPiece;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/**
 * One flow on its way out: a {@link Sender} with its source and socket. It is built on the caller's thread.
 *
 * <p>The segment size is part of a flow's identity at the receiver. So when the packets prove too large for the path,
 * that attempt is withdrawn, and another begins from the first byte with a new sender and transfer id. It keeps the
 * socket, whose port decides the path. Each attempt has smaller packets than the last.
 */
final class OutboundFlow implements Transfer, FlowCarrier.Sending, UdpSocket.Reader, BlackHoleGuard.Listener {
    private final SendLoop host;
    private final InetSocketAddress receiver;
    private final byte[] name;
    private final Source source;

    /** The source again if it is a stream's, and otherwise null. */
    private final OutgoingPiece piece;

    private final long sizeBytes;
    private final long startNanos = System.nanoTime();
    private final long deadlineNanos;
    private final CompletableFuture<Void> result = new CompletableFuture<>();
    private volatile long acknowledgedBytes;
    private UdpSocket socket;
    private OutboundLink link;
    private boolean routeSuspected;
    private boolean wholeUnanswered;
    private boolean sentAll;
    private boolean sentWhole;
    private TransferStatus refusal;
    private boolean ended;

    // The current attempt.
    private TransportSettings settings;
    private int transferId;
    private long attemptNanos;
    private Sender sender;
    private BlackHoleGuard watch;
    private boolean heard;

    /** Set between one attempt and the next. */
    private AttemptCanceller withdrawal;

    OutboundFlow(
            SendLoop host,
            InetSocketAddress receiver,
            byte[] name,
            Source source,
            Duration deadline,
            TransportSettings settings) {
        this.host = host;
        this.receiver = receiver;
        this.name = name;
        piece = source instanceof OutgoingPiece ? (OutgoingPiece) source : null;
        this.source = source;
        this.settings = receiver.getAddress() instanceof Inet6Address ? forIpv6(settings) : settings;
        sizeBytes = source.sizeBytes();
        deadlineNanos = TimeUnit.NANOSECONDS.convert(deadline);
        checkArgument(!receiver.isUnresolved(), "unknown host %s", receiver.getHostString());
        checkArgument(
                this.name.length <= HeaderCodec.MAX_NAME_BYTES,
                "a name has at most %s bytes of UTF-8, not %s",
                HeaderCodec.MAX_NAME_BYTES,
                this.name.length);
        long mostBytes = this.settings.maxSizeBytes();
        checkArgument(
                sizeBytes >= 0 && sizeBytes <= mostBytes, "a flow has 0 to %s bytes, not %s", mostBytes, sizeBytes);
        checkArgument(
                deadlineNanos >= 0 && deadlineNanos <= Sender.MAX_DEADLINE_NANOS,
                "a deadline is at most an hour after the start");
    }

    /** Its header is 20 bytes longer, and a full packet must still fit the link. */
    private static TransportSettings forIpv6(TransportSettings settings) {
        return settings.withHeaderBytes(settings.headerBytes() + 20);
    }

    @Override
    public long acknowledgedBytes() {
        return acknowledgedBytes;
    }

    @Override
    public CompletableFuture<Void> result() {
        return result;
    }

    @Override
    public void cancel() {
        result.cancel(false);
    }

    @Override
    public void supplied() {
        if (sender != null && !ended) {
            sender.setReadyBytes(piece.readyBytes());
            host.pumpSoon();
        }
    }

    /** One that a controller may know goes on to its FIN, which ends its rule. */
    @Override
    public void confirm() {
        if (sender != null && !ended && (!sender.isReported() || wholeUnanswered)) {
            wholeUnanswered = false;
            host.end(this, null);
        }
    }

    InetSocketAddress receiver() {
        return receiver;
    }

    OutboundLink link() {
        return link;
    }

    /** The current attempt's. */
    Sender sender() {
        return sender;
    }

    /** The action runs on the thread that cancels. */
    void onCancel(Runnable action) {
        result.exceptionally(problem -> {
            if (result.isCancelled()) {
                action.run();
            }
            return null;
        });
    }

    /** Takes a socket, and prepares the first attempt. */
    void connect() throws IOException {
        socket = host.sockets().take(piece == null ? null : piece.from, receiver, this);
        link = host.linkBetween(socket.localAddress().getAddress(), receiver.getAddress());
        settings = PathEstimate.onLink(settings, link.rateBps);
        int ceilingBytes = socket.forbidsFragments() ? settings.maxPacketBytes() : settings.packetBytes();
        prepare(Math.min(ceilingBytes, socket.connectedMtuBytes()), startNanos);
    }

    void send(Header header) throws IOException {
        int nameBytes = header.type == PacketType.SYN || header.isWhole() ? name.length : 0;
        ByteBuffer payload = link.batcher.payload(socket, receiver, header.dscp(), header.dataBytes() + nameBytes);
        if (header.type == PacketType.DATA) {
            ByteBuffer data = payload.slice().limit(header.dataBytes());
            source.read(header.offsetBytes(), data);
            if (data.hasRemaining()) {
                throw new IOException("the source gave too few bytes at offset " + header.offsetBytes());
            }
        }
        payload.position(header.dataBytes()).put(name, 0, nameBytes);
        wholeUnanswered |= header.isWhole();
        sentWhole = header.isWhole();
        link.batcher.add(header);
        watch.sent(header, attemptNanos + header.ageNanos);
        if (piece != null && !sentAll && sender.hasSentAll()) {
            sentAll = true;
            host.loop().post(piece::sentAll);
        }
    }

    /** Tells the receiver and the controller that the current attempt is given up. */
    void abandon() {
        Header fin = sender.abandon(System.nanoTime());
        link.batcher.payload(socket, receiver, fin.dscp(), 0);
        link.batcher.add(fin);
        link.batcher.flush();
    }

    @Override
    public void sendProbes(List<Header> packets) {
        for (Header probe : packets) {
            MtuProbe.fill(link.batcher.payload(socket, receiver, probe.dscp(), MtuProbe.payloadBytes(probe)));
            link.batcher.add(probe);
        }
        link.batcher.flush();
    }

    @Override
    public boolean read(Header answer, ByteBuffer payload, InetSocketAddress from, InetSocketAddress to) {
        if (ended) {
            return false;
        }
        if (withdrawal != null) {
            return withdrawal.receive(answer);
        }
        long nowNanos = System.nanoTime();
        if (!sender.receive(answer, nowNanos)) {
            return watch.receiveProbe(answer);
        }
        heard = true;
        refusal = refusal == null && answer.status.isRefusal() ? answer.status : refusal;
        wholeUnanswered &= !answer.isWhole();
        long rttNanos = (nowNanos - attemptNanos - answer.ageNanos) & Header.AGE_MASK;
        watch.answered(answer, rttNanos, sender.acknowledgedBytes());
        return true;
    }

    @Override
    public void readComplete() {
        acknowledgedBytes = Math.max(acknowledgedBytes, sender.acknowledgedBytes());
        if (piece != null && !ended && withdrawal == null) {
            piece.delivered(sender.deliveredBytes());
        }
        host.pumpSoon();
    }

    /** A receiver of bare flows may yet start. A session's peer has gone, or never was. */
    @Override
    public void portClosed() {
        if (piece != null) {
            host.loop().post(() -> host.end(this, new PortUnreachableException("nothing listens on the peer's port")));
        }
    }

    /** This may come in the middle of sending, and for each packet of a window, so the route is looked up later. */
    @Override
    public void exceededMtu() {
        if (!routeSuspected) {
            routeSuspected = true;
            host.loop().post(this::checkRoute);
        }
    }

    @Override
    public void tooLarge(int limitBytes) {
        boolean sending = !ended && withdrawal == null && !sender.isDone() && sender.acknowledgedBytes() < sizeBytes;
        if (!sending || largestPacketBytes() <= limitBytes) {
            return;
        }
        watch.stop();
        host.suspend(this);
        withdrawal = new AttemptCanceller(
                host.loop(), transferId, heard, this::abandon, outcome -> goOn(outcome, limitBytes));
        withdrawal.start(settings.minRtoNanos(), Math.min(settings.peerTimeoutNanos(), leftNanos(System.nanoTime())));
    }

    /** Why the sender, which is done, failed; null if it was confirmed. */
    IOException failure() {
        if (sender.isGivenUp()) {
            return new DeadlineException(sender.failure().orElseThrow());
        }
        return refusal != null && sender.failure().isPresent()
                ? new FlowRefusal(refusal)
                : sender.failure().map(this::withCause).orElse(null);
    }

    /** Frees the socket and source, then gives the result: success if the failure is null. */
    void end(IOException failure) {
        ended = true;
        if (watch != null) {
            watch.stop();
        }
        if (withdrawal != null) {
            withdrawal.stop();
        }
        if (failure == null && !routeSuspected && attemptNanos == startNanos && (!sender.isReported() || sentWhole)) {
            host.sockets().keep(receiver, socket);
        } else if (socket != null) {
            socket.close();
        }
        try {
            source.close();
        } catch (IOException | RuntimeException problem) {
            // It cannot undo a confirmed transfer.
            if (failure != null) {
                failure.addSuppressed(problem);
            }
        }
        if (failure == null) {
            if (wholeUnanswered && piece == null) {
                host.handshakers().put(receiver, true);
            }
            acknowledgedBytes = sizeBytes;
            result.complete(null);
        } else {
            result.completeExceptionally(failure);
        }
        if (piece != null) {
            host.loop().post(() -> piece.ended(failure));
        }
    }

    /** Sets up an attempt whose packets are no larger than a limit, nor than the path is remembered to carry. */
    private void prepare(int limitBytes, long nowNanos) throws IOException {
        int packetBytes = Math.min(limitBytes, host.paths().limitBytes(receiver.getAddress()));
        if (packetBytes < MIN_PACKET_BYTES) {
            throw new IOException(
                    "the path's MTU is " + packetBytes + " bytes, and MERP needs at least " + MIN_PACKET_BYTES);
        }
        settings = settings.withPacketBytes(packetBytes);
        if (sizeBytes > settings.maxSizeBytes()) {
            throw new IOException("the path's MTU of " + packetBytes + " bytes allows a flow of at most "
                    + settings.maxSizeBytes() + " bytes");
        }
        transferId = ThreadLocalRandom.current().nextInt();
        attemptNanos = nowNanos;
        heard = false;
        sender = new Sender(
                transferId,
                sizeBytes,
                deadlineNanos == 0 ? 0 : leftNanos(nowNanos),
                settings,
                host.estimateFor(receiver.getAddress()),
                nowNanos);
        if (piece != null) {
            Optional.ofNullable(piece.place).ifPresent(sender::setPlace);
            sender.setReadyBytes(piece.readyBytes());
        }
        if (piece != null ? piece.readyBytes() == sizeBytes : host.handshakers().getIfPresent(receiver) == null) {
            sender.tryWhole(name.length);
        }
        watch = new BlackHoleGuard(
                host.loop(), host.paths(), receiver.getAddress(), largestPacketBytes(), settings, this);
    }

    private void goOn(AttemptCanceller.Outcome outcome, int limitBytes) {
        withdrawal = null;
        long nowNanos = System.nanoTime();
        if (outcome == AttemptCanceller.Outcome.STORED) {
            host.end(this, null);
        } else if (leftNanos(nowNanos) <= 0) {
            host.end(this, new DeadlineException("it can no longer meet its deadline"));
        } else if (outcome == AttemptCanceller.Outcome.UNANSWERED) {
            BigDecimal seconds = BigDecimal.valueOf(settings.peerTimeoutNanos(), 9);
            String time = seconds.stripTrailingZeros().toPlainString();
            host.end(this, withCause("no answer from the receiver for " + time + " s"));
        } else {
            try {
                prepare(limitBytes, nowNanos);
                socket.retryOffload();
                host.resume(this);
            } catch (IOException unusable) {
                host.end(this, unusable);
            }
        }
    }

    private void checkRoute() {
        routeSuspected = false;
        if (!ended && withdrawal == null) {
            tooLarge(socket.currentRouteMtuBytes());
        }
    }

    private int largestPacketBytes() {
        return (int) Math.min(sizeBytes, settings.segmentBytes()) + settings.headerBytes();
    }

    /** The time until the deadline, which counts from the first attempt's start. */
    private long leftNanos(long nowNanos) {
        return deadlineNanos == 0 ? Long.MAX_VALUE : deadlineNanos - (nowNanos - startNanos);
    }

    private IOException withCause(String reason) {
        return new IOException(reason
                + socket.lastError()
                        .or(watch::obstacle)
                        .map(cause -> " (" + cause + ")")
                        .orElse(""));
    }
}
