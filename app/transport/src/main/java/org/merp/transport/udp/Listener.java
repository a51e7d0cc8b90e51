package org.merp.transport.udp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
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

    private final EndpointThread loop;
    private final ListeningSocket port;
    private final SinkResources storage;
    private final ReceiveLimits limits;
    private final RecentFlows<String> announced = new RecentFlows<>();
    private final Map<InboundFlowKey, InboundFlow> running = new HashMap<>();

    /** The running flows, and announced ones that ask for their turn while their data waits or is lost. */
    private final Map<InboundFlowKey, RemoteSender> callers = new HashMap<>();

    private final ReceiveScheduler link;
    private final InboundRate rate;
    private final RecentFlows<TransferStatus> stored = new RecentFlows<>();
    private final RecentFlows<TransferStatus> refused = new RecentFlows<>();
    private long reservedBytes;
    private Future<?> sweep;
    private Future<?> round;
    private boolean crowded;
    private boolean closed;

    Listener(
            EndpointThread loop,
            ListeningSocket port,
            SinkResources storage,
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
        this.storage = storage;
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
                return false;
            }
            status = open(id, packet, payload, from);
            if (status.isRefusal()) {
                remember(id, status);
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
        running.values().forEach(flow -> flow.abort("the receiver was stopped"));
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

    private TransferStatus announce(InboundFlowKey id, Header syn, ByteBuffer name) {
        if (syn.sizeBytes > Math.min(limits.sizeBytes(), limits.reservedBytes())) {
            return TransferStatus.TOO_LARGE;
        }
        try {
            announced.add(id, UTF_8.newDecoder().decode(name).toString());
            return TransferStatus.PENDING;
        } catch (CharacterCodingException notUtf8) {
            return TransferStatus.BAD_NAME;
        }
    }

    /** Takes a flow that is not running as far as this packet allows. */
    private TransferStatus open(InboundFlowKey id, Header packet, ByteBuffer payload, InetSocketAddress from) {
        if (packet.type == PacketType.SYN) {
            return announce(id, packet, payload);
        }
        if (packet.isWhole()) {
            TransferStatus status = announce(id, packet, payload.slice().position(packet.dataBytes()));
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

    private TransferStatus admit(InboundFlowKey id, Header packet, InetSocketAddress from) {
        String name = announced.remove(id);
        if (closed
                || running.size() >= limits.transfers()
                || packet.sizeBytes > limits.reservedBytes() - reservedBytes) {
            crowded = true;
            return TransferStatus.BUSY;
        }
        long sizeBytes = packet.sizeBytes;
        reservedBytes += sizeBytes;
        running.put(
                id, new InboundFlow(packet, name, caller(id, from), storage, status -> ended(id, sizeBytes, status)));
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

    private void ended(InboundFlowKey id, long sizeBytes, TransferStatus status) {
        running.remove(id);
        reservedBytes -= sizeBytes;
        remember(id, status);
    }

    private void remember(InboundFlowKey id, TransferStatus status) {
        (status == TransferStatus.OK ? stored : refused).add(id, status);
        loop.count(
                status == TransferStatus.OK
                        ? Counter.STORED
                        : status == TransferStatus.FAILED ? Counter.FAILED : Counter.REFUSED);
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
        running.values().forEach(flow -> flow.expire(sinceNanos, crowded));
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
