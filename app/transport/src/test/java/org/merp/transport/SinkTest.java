package org.merp.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.TransferStatus;

/** Storage that is slow or fails. */
class SinkTest extends LoopbackEndpoints {
    private final CompletableFuture<Void> gate = new CompletableFuture<>();

    @AfterEach
    void openGate() {
        gate.complete(null);
    }

    @Test
    void confirmationWaitsForTheCommitWhichLearnsWhenTheLastByteCame() throws Exception {
        PatternSource bytes = new PatternSource(10_000);
        CompletableFuture<Long> committing = new CompletableFuture<>();
        CheckingSink sink = new CheckingSink(bytes) {
            @Override
            public void commit(long lastByteNanos) throws IOException {
                committing.complete(System.nanoTime());
                gate.join();
                super.commit(lastByteNanos);
            }
        };
        InetSocketAddress address = listenWith(sink);
        long startNanos = System.nanoTime();
        Transfer transfer = sender.send(address, "special", bytes);
        waitUntil(() -> committing.isDone() && transfer.acknowledgedBytes() == bytes.sizeBytes());
        long heard = sender.count(Counter.DATAGRAMS_RECEIVED);
        waitUntil(() -> sender.count(Counter.DATAGRAMS_RECEIVED) > heard + 1
                || transfer.result().isDone());
        assertThat(transfer.result()).isNotDone();

        openGate();
        transfer.await();
        assertThat(sink.committed.get()).isBetween(startNanos, committing.get());
    }

    @Test
    void aStalledSinkClosesTheWindowAndReopensItUnasked() throws Exception {
        PatternSource bytes = new PatternSource(20_000_000);
        try (HandSender hand = new HandSender(listenWith(stalled(bytes)))) {
            HandSender.Flow flow = hand.flow(1, bytes.sizeBytes());
            Header answer = flow.syn("special");
            while (answer.window > 0) {
                answer = flow.data(answer.cumulative);
            }
            assertThat(answer.cumulative * HandSender.SEGMENT_BYTES).isBetween(4_000_000, 9_000_000);
            assertThat(flow.data(answer.cumulative).cumulative).isEqualTo(answer.cumulative);

            openGate();
            assertThat(hand.nextAnswer().window).isPositive();
        }
    }

    @Test
    void aStalledSinkHoldsBackItsOwnSenderOnly() throws Exception {
        PatternSource bytes = new PatternSource(20_000_000);
        CheckingSink sink = stalled(bytes);
        InetSocketAddress address = listenWith(sink);
        Transfer transfer = sender.send(address, "special", bytes);
        waitUntil(() -> transfer.acknowledgedBytes() > 8_000_000);
        sender.send(address, "other", new PatternSource(2_000_000)).await();
        assertThat(transfer.acknowledgedBytes()).isLessThan(9_000_000);

        openGate();
        transfer.await();
        assertThat(sink.committed).isCompleted();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFailedWriteFailsThatTransferOnly(boolean unchecked) throws Exception {
        PatternSource bytes = new PatternSource(1_000_000);
        CheckingSink sink = new CheckingSink(bytes) {
            @Override
            public void write(long offsetBytes, ByteBuffer payload) throws IOException {
                if (unchecked) {
                    throw new OutOfMemoryError("no space");
                }
                throw new IOException("no space");
            }
        };
        InetSocketAddress address = listenWith(sink);
        Transfer other = sender.send(address, "other", new PatternSource(2_000_000));
        assertThatIOException()
                .isThrownBy(sender.send(address, "special", bytes)::await)
                .withMessage(TransferStatus.FAILED.meaning());
        assertThat(sink.aborted).isCompletedWithValue("no space");
        other.await();
        assertThat(folder.resolve("other")).matches(new PatternSource(2_000_000)::isIn);
    }

    private CheckingSink stalled(PatternSource bytes) {
        return new CheckingSink(bytes) {
            @Override
            public void write(long offsetBytes, ByteBuffer payload) throws IOException {
                gate.join();
                super.write(offsetBytes, payload);
            }
        };
    }

    /** The flow named "special" goes to the sink, and the others to the folder. */
    private InetSocketAddress listenWith(Sink sink) throws IOException {
        Inbox files = Inbox.folder(folder);
        return receiver.listen(
                ANY_PORT, (from, name, size) -> name.equals("special") ? sink : files.accept(from, name, size), LIMITS);
    }
}
