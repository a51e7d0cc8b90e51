package org.merp.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How sending ends when it cannot succeed. */
class SendingTest extends LoopbackEndpoints {
    private static final long ENDLESS_BYTES = 100_000_000_000L;

    @Test
    void aSilentPeerFailsTheTransferAfterTheTimeOut() throws Exception {
        try (DatagramSocket silent = new DatagramSocket(ANY_PORT);
                Endpoint impatient = Endpoint.open(SETTINGS.withPeerTimeoutNanos(200_000_000))) {
            long startNanos = System.nanoTime();
            InetSocketAddress address = (InetSocketAddress) silent.getLocalSocketAddress();
            assertThatIOException()
                    .isThrownBy(impatient.send(address, "file", new PatternSource(100_000))::await)
                    .withMessageStartingWith("no answer from the receiver for 0.2");
            assertThat(System.nanoTime() - startNanos).isGreaterThanOrEqualTo(200_000_000);
        }
    }

    @Test
    void aClosedPortIsNamedAsTheCause() throws Exception {
        InetSocketAddress address = listen(LIMITS);
        sender.send(address, "while open", new PatternSource(1)).await();
        receiver.close();
        try (Endpoint impatient = Endpoint.open(SETTINGS.withPeerTimeoutNanos(500_000_000))) {
            assertThatIOException()
                    .isThrownBy(impatient.send(address, "file", new PatternSource(100_000))::await)
                    .withMessageEndingWith("(nothing listens there)");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rewritten", "extended", "cut short", "deleted"})
    void aFileThatChangesMidwayFailsAndIsNotStored(String change) throws Exception {
        Path file = new PatternSource(1_000_000).writeTo(elsewhere.resolve("file"));
        Files.setLastModifiedTime(file, FileTime.fromMillis(0));
        Source original = Source.file(file);
        Source changing = new Source() {
            private boolean changed;

            @Override
            public long sizeBytes() {
                return original.sizeBytes();
            }

            @Override
            public void read(long offsetBytes, ByteBuffer into) throws IOException {
                if (offsetBytes > 500_000 && !changed) {
                    changed = true;
                    change(file, change);
                }
                original.read(offsetBytes, into);
            }
        };
        try (original) {
            assertThatIOException()
                    .isThrownBy(sender.send(listen(LIMITS), "copy", changing)::await)
                    .withMessage(file + " changed while it was being sent");
        }
        receiver.close();
        assertThat(files()).isEmpty();
    }

    @Test
    void cancellingClosesTheSourceAndTheReceiverDropsItsPart() throws Exception {
        CompletableFuture<Void> closed = new CompletableFuture<>();
        PatternSource bytes = new PatternSource(ENDLESS_BYTES) {
            @Override
            public void close() {
                closed.complete(null);
            }
        };
        CheckingSink sink = new CheckingSink(bytes);
        Transfer transfer = sender.send(receiver.listen(ANY_PORT, (from, name, size) -> sink, LIMITS), "file", bytes);
        waitUntil(() -> transfer.acknowledgedBytes() > 0);
        transfer.cancel();
        closed.get();
        assertThat(transfer.result()).isCancelled();
        assertThat(sink.aborted.get()).isEqualTo("the sender gave up");
    }

    @Test
    void closingFailsRunningAndLaterTransfersAndEndsTheOneThread() throws Exception {
        PatternSource bytes = new PatternSource(ENDLESS_BYTES);
        InetSocketAddress address = receiver.listen(ANY_PORT, (from, name, size) -> new CheckingSink(bytes), LIMITS);
        List<Thread> threads = new CopyOnWriteArrayList<>();
        Endpoint endpoint = Endpoint.open(SETTINGS, task -> {
            threads.add(new Thread(task));
            return threads.get(threads.size() - 1);
        });
        Transfer running = endpoint.send(address, "file", bytes);
        endpoint.close();
        for (Transfer transfer : List.of(running, endpoint.send(address, "late", bytes))) {
            assertThatIOException().isThrownBy(transfer::await).withMessage("the endpoint was closed");
        }
        assertThat(threads).hasSize(1);
        threads.get(0).join();
    }

    @Test
    void aNameIsLimitedInBytesNotCharacters() throws Exception {
        InetSocketAddress address = listen(LIMITS);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sender.send(address, "é".repeat(128), new PatternSource(1)))
                .withMessageContaining("not 256");
    }

    private static void change(Path file, String how) throws IOException {
        switch (how) {
            case "rewritten":
                Files.write(file, new byte[10], StandardOpenOption.WRITE);
                break;
            case "extended":
                Files.write(file, new byte[10], StandardOpenOption.APPEND);
                break;
            case "cut short":
                Files.write(file, new byte[10]);
                break;
            default:
                Files.delete(file);
        }
    }
}
