package org.merp.transport.udp;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.merp.transport.protocol.Receiver;
import org.merp.transport.stream.FlowStore;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/** One running transfer on its way in: a {@link Receiver} whose window is the room in its {@link FlowStore}. */
final class InboundFlow implements FlowStore.Listener {
    private final Consumer<TransferStatus> ended;
    private final Receiver receiver;
    private final FlowStore store;
    private final RemoteSender caller;
    private Header latest;

    /** The packet that held the whole flow, if one did. It is answered once the outcome is known. */
    private Header whole;

    private long heardNanos = System.nanoTime();
    private long progressNanos = heardNanos;
    private int advertisedWindow = Receiver.MAX_WINDOW;
    private boolean finHeard;
    private boolean over;

    /** @param ended told the outcome once the sink has been committed or aborted */
    InboundFlow(Header first, RemoteSender caller, FlowStore store, Consumer<TransferStatus> ended) {
        this.caller = caller;
        this.ended = ended;
        latest = first;
        receiver = new Receiver(first);
        this.store = store;
        store.open(this);
    }

    void receive(Header packet, ByteBuffer payload) {
        if (packet.has(Header.ABANDON)) {
            abort("the sender gave up", true);
            return;
        }
        latest = packet;
        finHeard |= packet.type == PacketType.FIN;
        heardNanos = System.nanoTime();
        whole = packet.isWhole() ? packet : whole;
        receiver.setWindow(window());
        if (receiver.accept(packet)) {
            progressNanos = heardNanos;
            store(packet.offsetBytes(), payload.limit(payload.position() + packet.dataBytes()));
            if (receiver.isComplete()) {
                caller.leave();
            }
        }
        if (!packet.isWhole()) {
            answer(packet);
        }
    }

    /**
     * Aborts the transfer if its sender has been silent since a time.
     *
     * @param crowded whether others are being turned away. Then it is not enough to be heard: data must have come.
     */
    void expire(long sinceNanos, boolean crowded) {
        if (heardNanos - sinceNanos < 0) {
            abort("the sender went silent");
        } else if (crowded && progressNanos - sinceNanos < 0 && window() > 0 && !caller.isParked()) {
            abort("it made no progress while others were turned away");
        }
    }

    /** A transfer that has all its bytes is left to be committed. */
    void abort(String reason) {
        abort(reason, false);
    }

    private void abort(String reason, boolean withdrawn) {
        if (!over && !receiver.isComplete()) {
            fail(reason, withdrawn);
        }
    }

    @Override
    public void roomMade() {
        if (!over && !receiver.isComplete() && !caller.isParked() && window() > 2 * advertisedWindow) {
            volunteer(PacketType.DET);
        }
    }

    @Override
    public void finished(TransferStatus status, boolean answers) {
        over = true;
        receiver.conclude(status);
        ended.accept(status);
        if (whole != null && !finHeard) {
            if (answers) {
                answer(whole);
                caller.flush();
            }
        } else if (status.isRefusal() || finHeard) {
            volunteer(PacketType.FIN);
        }
    }

    private void store(long offsetBytes, ByteBuffer payload) {
        try {
            store.write(
                    offsetBytes,
                    payload,
                    Math.min(latest.sizeBytes, (long) receiver.cumulative() * latest.segmentBytes));
            if (receiver.isComplete()) {
                store.commit(heardNanos);
            }
        } catch (OutOfMemoryError noBufferOrThread) {
            // The segment counts as arrived, so to go on would leave a hole in the file.
            fail("the receiver ran out of memory", false);
        }
    }

    private void fail(String reason, boolean withdrawn) {
        over = true;
        receiver.conclude(TransferStatus.FAILED);
        store.abort(reason, withdrawn);
    }

    /** Tells the sender news that it would otherwise learn only when a timer makes it ask. */
    private void volunteer(PacketType asIfAskedBy) {
        answer(latest.asQuestion(asIfAskedBy));
        caller.flush();
    }

    void answer(Header packet) {
        int window = window();
        receiver.setWindow(window);
        Header answer = receiver.answer(packet);
        if (answer != null) {
            advertisedWindow = window;
            caller.answer(answer);
        }
    }

    private int window() {
        return store.roomBytes() / latest.segmentBytes;
    }
}
