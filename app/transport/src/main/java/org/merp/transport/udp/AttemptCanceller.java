package org.merp.transport.udp;

import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/**
 * Abandons an attempt that another will follow, and waits for the receiver to say so. Without the wait the new attempt
 * could be refused for the room that the old one still holds, or be stored a second time.
 */
final class AttemptCanceller {
    enum Outcome {
        /** The receiver keeps nothing of the attempt. */
        DROPPED,
        /** Every byte had arrived after all, and is stored. */
        STORED,
        /** The time ran out. */
        UNANSWERED
    }

    /** A receiver that never got the SYN ignores the FIN, so one that has never answered is asked only this often. */
    private static final int TRIES_IF_NEVER_HEARD = 3;

    private static final long LONGEST_WAIT_NANOS = 250_000_000;

    private final EndpointThread loop;
    private final int transferId;
    private final Runnable sendFin;
    private final Consumer<Outcome> ended;
    private boolean heard;
    private int tries;
    private long waitNanos;
    private long endNanos;
    private Future<?> timer;

    /** @param heard whether the receiver has ever answered the attempt */
    AttemptCanceller(EndpointThread loop, int transferId, boolean heard, Runnable sendFin, Consumer<Outcome> ended) {
        this.loop = loop;
        this.transferId = transferId;
        this.heard = heard;
        this.sendFin = sendFin;
        this.ended = ended;
    }

    void start(long firstWaitNanos, long patienceNanos) {
        waitNanos = firstWaitNanos;
        endNanos = System.nanoTime() + patienceNanos;
        ask();
    }

    /** Takes an answer. Returns false, and does nothing, for a stray. */
    boolean receive(Header answer) {
        if (!answer.type.isAnswer() || answer.transferId != transferId) {
            return false;
        }
        heard = true;
        if (answer.type == PacketType.FINACK) {
            stop();
            ended.accept(answer.status == TransferStatus.OK ? Outcome.STORED : Outcome.DROPPED);
        }
        return true;
    }

    void stop() {
        timer.cancel(false);
    }

    private void ask() {
        tries++;
        timer = loop.schedule(this::timeOut, Math.min(waitNanos, endNanos - System.nanoTime()));
        waitNanos = Math.max(waitNanos, Math.min(LONGEST_WAIT_NANOS, 2 * waitNanos));
        sendFin.run();
    }

    private void timeOut() {
        if (System.nanoTime() - endNanos >= 0) {
            ended.accept(Outcome.UNANSWERED);
        } else if (!heard && tries >= TRIES_IF_NEVER_HEARD) {
            ended.accept(Outcome.DROPPED);
        } else {
            ask();
        }
    }
}
