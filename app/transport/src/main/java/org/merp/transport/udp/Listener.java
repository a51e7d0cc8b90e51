package org.merp.transport.udp;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.merp.transport.Counter;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.protocol.PathEstimate;
import org.merp.transport.protocol.ReceiveScheduler;
import org.merp.transport.protocol.Receiver;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.stream.FlowRefusal;
import org.merp.transport.stream.FlowStore;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/**
 * The flows that come to one port. A SYN earns only a place among the announced names. The flow's first DATA makes it a
 * running transfer, if the limits allow. Each stage has a table of its own, so a flood of SYNs or of refused flows can
 * push out neither a running transfer nor the memory of a stored one.
 */
final class Listener implements UdpSocket.Reader {
    private static final long SWEEP_NANOS = 100_000_000;
    private static final int MOST_WAITING_CALLERS = 1024;
    private static final int MOST_PIECES = 65_536;

    private final EndpointThread loop;
    private final ListeningSocket port;
    private final Admission admission;
    private final ReceiveLimits limits;
    private final RecentFlows<ByteBuffer> announced = new RecentFlows<>();
    private final Map<InboundFlowKey, InboundFlow> running = new HashMap<>();

    /** The running flows, and announced ones that ask for their turn while their data waits or is lost. */
    private final Map<InboundFlowKey, RemoteSender> callers = new HashMap<>();

    private final ReceiveScheduler link;
    private final InboundRate rate;
    private final RecentFlows<TransferStatus> stored = new RecentFlows<>();
    private final RecentFlows<TransferStatus> refused = new RecentFlows<>();
    private long reservedBytes;
    private int transfers;
    private Future<?> sweep;
    private Future<?> round;
    private boolean crowded;
    private boolean closed;

    Listener(
            EndpointThread loop,
            ListeningSocket port,
            Admission admission,
            ReceiveLimits limits,
            TransportSettings settings,
            HostLinks links) {
        link = new ReceiveScheduler(PathEstimate.onLink(settings, settings.lineRateBps()), System.nanoTime());
        rate = new InboundRate(settings, links, learnt -> {
            link.retune(learnt);
            port.suit(learnt.lineRateBps());
        });
        this.loop = loop;
        this.port = port;
        this.admission = admission;
        this.limits = limits;
    }

    InetSocketAddress listen(InetSocketAddress address) throws IOException {
        return port.bind(address, this);
    }

    @Override
    public boolean read(Header packet, ByteBuffer payload, InetSocketAddress from, InetSocketAddress to) {
        if (packet.type.isAnswer()) {
            return false;
        }
        InboundFlowKey id = new InboundFlowKey(from, packet);
        rate.hear(packet, from, to, callers.size() == (packet.isAdvice() && callers.containsKey(id) ? 1 : 0));
        if (!running.containsKey(id)) {
            TransferStatus status = stored.get(id) != null ? TransferStatus.OK : refused.get(id);
            if (status == null) {
                status = dismiss(id, packet, payload);
            }
            if (status != null) {
                link.count(packet);
                port.answer(answerAfterEnd(packet, status), to, from);
                return true;
            }
            if (packet.type != PacketType.SYN && !packet.isWhole() && announced.get(id) == null) {
                // Data may overtake its SYN, but only this port can have acknowledged some.
                if (packet.remainingBytes < packet.sizeBytes && !packet.has(Header.ABANDON) && !packet.isAdvice()) {
                    port.answer(Receiver.refuse(packet, TransferStatus.UNKNOWN), to, from);
                }
                return false;
            }
            boolean isPiece = Admission.isPiece(name(id, packet, payload));
            status = open(id, packet, payload, from);
            if (status.isRefusal()) {
                remember(id, status, !isPiece || status == TransferStatus.WRONG_KEY);
                port.answer(Receiver.refuse(packet, status), to, from);
                return true;
            }
        }
        RemoteSender caller = callers.get(id);
        if (caller == null) {
            link.count(packet);
            port.answer(answerBeforeStart(packet), to, from);
            return true;
        }
        caller.hear(packet, to);
        InboundFlow flow = running.get(id);
        if (flow == null) {
            caller.answer(answerBeforeStart(packet));
        } else {
            flow.receive(packet, payload);
        }
        return true;
    }

    @Override
    public void readComplete() {
        port.flush();
        if (round == null && link.nextNanos() != Long.MAX_VALUE && !closed) {
            round = loop.schedule(this::endRound, link.nextNanos() - System.nanoTime());
        }
    }

    void close() {
        closed = true;
        List.copyOf(running.values()).forEach(flow -> flow.abort("the receiver was stopped"));
        port.flush();
    }

    /**
     * Refuses, without counting it, what will never be a transfer: a {@link MtuProbe}, and a flow that is abandoned
     * before its first data, which might otherwise start it late. Returns null for any other packet.
     */
    private TransferStatus dismiss(InboundFlowKey id, Header packet, ByteBuffer payload) {
        if (packet.type == PacketType.SYN && MtuProbe.isName(payload)) {
            refused.add(id, TransferStatus.BAD_NAME);
            return TransferStatus.BAD_NAME;
        }
        if (packet.has(Header.ABANDON) && announced.remove(id) != null) {
            refused.add(id, TransferStatus.FAILED);
            hangUp(id);
            return TransferStatus.FAILED;
        }
        return null;
    }

    /** That of a flow that is not yet running. */
    private ByteBuffer name(InboundFlowKey id, Header packet, ByteBuffer payload) {
        if (packet.type == PacketType.SYN || packet.isWhole()) {
            return payload.slice().position(packet.dataBytes());
        }
        return announced.get(id);
    }

    private TransferStatus announce(InboundFlowKey id, Header syn, ByteBuffer name) {
        if (!Admission.isPiece(name) && syn.sizeBytes > Math.min(limits.sizeBytes(), limits.reservedBytes())) {
            return TransferStatus.TOO_LARGE;
        }
        TransferStatus status = admission.screen(name);
        if (!status.isRefusal()) {
            announced.add(id, ByteBuffer.allocate(name.remaining()).put(name).flip());
        }
        return status;
    }

    /** Takes a flow that is not running as far as this packet allows. */
    private TransferStatus open(InboundFlowKey id, Header packet, ByteBuffer payload, InetSocketAddress from) {
        if (packet.type == PacketType.SYN) {
            return announce(id, packet, payload);
        }
        if (packet.isWhole()) {
            TransferStatus status = announce(id, packet, name(id, packet, payload));
            return status.isRefusal() ? status : admit(id, packet, from);
        }
        if (packet.type == PacketType.DATA) {
            return admit(id, packet, from);
        }
        if (callers.size() - running.size() < MOST_WAITING_CALLERS) {
            caller(id, from);
        }
        return TransferStatus.PENDING;
    }

    /** The limits and the counters are for transfers. A stream's pieces are bounded by its session. */
    private TransferStatus admit(InboundFlowKey id, Header packet, InetSocketAddress from) {
        ByteBuffer name = announced.remove(id);
        boolean isTransfer = !Admission.isPiece(name);
        long sizeBytes = isTransfer ? packet.sizeBytes : 0;
        if (closed
                || (isTransfer && transfers >= limits.transfers())
                || sizeBytes > limits.reservedBytes() - reservedBytes
                || running.size() - transfers >= MOST_PIECES) {
            crowded = true;
            return TransferStatus.BUSY;
        }
        FlowStore store;
        try {
            store = admission.admit(from, name, packet.sizeBytes);
        } catch (FlowRefusal refusal) {
            return refusal.status;
        }
        reservedBytes += sizeBytes;
        transfers += isTransfer ? 1 : 0;
        running.put(id, new InboundFlow(packet, caller(id, from), store, status -> {
            running.remove(id);
            reservedBytes -= sizeBytes;
            transfers -= isTransfer ? 1 : 0;
            remember(id, status, isTransfer);
        }));
        return TransferStatus.PENDING;
    }

    private RemoteSender caller(InboundFlowKey id, InetSocketAddress from) {
        if (sweep == null) {
            sweep = loop.schedule(this::sweep, SWEEP_NANOS);
        }
        return callers.computeIfAbsent(id, any -> new RemoteSender(from, port, link, question -> call(id, question)));
    }

    private void call(InboundFlowKey id, Header question) {
        InboundFlow flow = running.get(id);
        if (flow == null) {
            callers.get(id).answer(answerBeforeStart(question));
        } else {
            flow.answer(question);
        }
    }

    private void remember(InboundFlowKey id, TransferStatus status, boolean counts) {
        (status == TransferStatus.OK ? stored : refused).add(id, status);
        if (counts) {
            loop.count(
                    status == TransferStatus.OK
                            ? Counter.STORED
                            : status == TransferStatus.FAILED ? Counter.FAILED : Counter.REFUSED);
        }
        hangUp(id);
    }

    private void hangUp(InboundFlowKey id) {
        RemoteSender caller = callers.remove(id);
        if (caller != null) {
            caller.leave();
        }
    }

    private static Header answerBeforeStart(Header packet) {
        Header answer =
                Receiver.refuse(packet, packet.type == PacketType.FIN ? TransferStatus.PENDING : TransferStatus.OK);
        answer.window = Receiver.MAX_WINDOW;
        return answer;
    }

    private static Header answerAfterEnd(Header packet, TransferStatus status) {
        Header answer = Receiver.refuse(packet, status);
        answer.cumulative =
                status == TransferStatus.OK ? (int) Header.segments(packet.sizeBytes, packet.segmentBytes) : 0;
        return answer;
    }

    private void sweep() {
        long sinceNanos = System.nanoTime() - limits.idle().toNanos();
        List.copyOf(running.values()).forEach(flow -> flow.expire(sinceNanos, crowded));
        for (InboundFlowKey id : List.copyOf(callers.keySet())) {
            if (!running.containsKey(id) && callers.get(id).isSilentSince(sinceNanos)) {
                hangUp(id);
            }
        }
        port.flush();
        crowded = false;
        sweep = callers.isEmpty() || closed ? null : loop.schedule(this::sweep, SWEEP_NANOS);
    }

    private void endRound() {
        round = null;
        link.poll(System.nanoTime());
        readComplete();
    }
}
