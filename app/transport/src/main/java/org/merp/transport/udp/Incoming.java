package org.merp.transport.udp;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.merp.transport.protocol.Receiver;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.Status;

/** One running transfer on its way in: a {@link Receiver} whose window is the room in its {@link Spool}. */
final class Incoming implements Spool.Listener {
    private final InetSocketAddress sender;
    private final Port port;
    private final Consumer<Status> ended;
    private final Receiver receiver;
    private final Spool spool;
    private InetSocketAddress local;
    private Header latest;
    private long heardNanos = System.nanoTime();
    private long progressNanos = heardNanos;
    private int advertisedWindow = Receiver.MAX_WINDOW;
    private boolean finHeard;
    private boolean over;

    /** @param ended told the outcome once the sink has been committed or aborted */
    Incoming(
            Header first,
            String name,
            InetSocketAddress sender,
            InetSocketAddress local,
            Port port,
            Storage storage,
            Consumer<Status> ended) {
        this.sender = sender;
        this.local = local;
        this.port = port;
        this.ended = ended;
        latest = first;
        receiver = new Receiver(first);
        spool = new Spool(storage, sender, name, first.sizeBytes, this);
    }

    /** @param to the local address, which {@link Port} may learn only after the flow's first packets */
    void receive(Header packet, ByteBuffer payload, InetSocketAddress to) {
        local = to;
        if (packet.has(Header.ABANDON)) {
            abort("the sender gave up");
            return;
        }
        latest = packet;
        finHeard |= packet.type == PacketType.FIN;
        heardNanos = System.nanoTime();
        receiver.setWindow(window());
        if (receiver.accept(packet)) {
            progressNanos = heardNanos;
            store(packet.offsetBytes(), payload);
        }
        answer(packet);
    }

    /**
     * Aborts the transfer if its sender has been silent since a time.
     *
     * @param crowded whether others are being turned away. Then it is not enough to be heard: data must have come.
     */
    void expire(long sinceNanos, boolean crowded) {
        if (heardNanos - sinceNanos < 0) {
            abort("the sender went silent");
        } else if (crowded && progressNanos - sinceNanos < 0 && window() > 0) {
            abort("it made no progress while others were turned away");
        }
    }

    /** A transfer that has all its bytes is left to be committed. */
    void abort(String reason) {
        if (!over && !receiver.isComplete()) {
            fail(reason);
        }
    }

    @Override
    public void roomMade() {
        if (!over && !receiver.isComplete() && window() > 2 * advertisedWindow) {
            volunteer(PacketType.DET);
        }
    }

    @Override
    public void finished(Status status) {
        over = true;
        receiver.conclude(status);
        ended.accept(status);
        if (status.isRefusal() || finHeard) {
            volunteer(PacketType.FIN);
        }
    }

    private void store(long offsetBytes, ByteBuffer payload) {
        try {
            spool.write(offsetBytes, payload);
            if (receiver.isComplete()) {
                spool.commit(heardNanos);
            }
        } catch (OutOfMemoryError noBufferOrThread) {
            // The segment counts as arrived, so to go on would leave a hole in the file.
            fail("the receiver ran out of memory");
        }
    }

    private void fail(String reason) {
        over = true;
        receiver.conclude(Status.FAILED);
        spool.abort(reason);
    }

    /** Tells the sender news that it would otherwise learn only when a timer makes it ask. */
    private void volunteer(PacketType asIfAskedBy) {
        Header question = latest.echo(asIfAskedBy);
        question.flags &= ~Header.NO_ACK;
        answer(question);
        port.flush();
    }

    private void answer(Header packet) {
        int window = window();
        receiver.setWindow(window);
        Header answer = receiver.answer(packet);
        if (answer != null) {
            advertisedWindow = window;
            port.answer(answer, local, sender);
        }
    }

    private int window() {
        return spool.roomBytes() / latest.segmentBytes;
    }
}
