package org.merp.cli.transfer;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.merp.transport.DeadlineException;
import org.merp.transport.Duplex;
import org.merp.transport.Endpoint;
import org.merp.transport.Source;
import org.merp.transport.file.FileSender;
import org.merp.transport.stream.FlowRefusal;
import org.merp.transport.stream.PeerLostException;
import org.merp.transport.wire.TransferStatus;

/** Sends items over streams, several at a time. */
final class StreamedSend {
    /** A small file mostly waits for the receiver's disk. */
    private static final int AT_ONCE = 32;

    private static final int MOST_LABEL_CHARS = 60;

    /** One that was not stored. */
    record Failure(SendItem item, IOException cause) {}

    /** The bytes that are on their way, or need not be. */
    final AtomicLong doneBytes = new AtomicLong();

    /** Those that the receiver had already. */
    final AtomicLong heldBytes = new AtomicLong();

    final AtomicInteger stored = new AtomicInteger();
    final Queue<Failure> failures = new ConcurrentLinkedQueue<>();

    private final Endpoint endpoint;
    private final InetSocketAddress receiver;
    private final Duration deadline;
    private final long startNanos = System.nanoTime();
    private final Queue<SendItem> waiting;

    /** @param deadline for them all; zero for none */
    StreamedSend(Endpoint endpoint, InetSocketAddress receiver, List<SendItem> items, Duration deadline) {
        this.endpoint = endpoint;
        this.receiver = receiver;
        this.deadline = deadline;
        waiting = new ConcurrentLinkedQueue<>(items);
    }

    /** Whether the receiver took no stream at all, as an older one does not. */
    static boolean isWithoutStreams(IOException failure) {
        return Throwables.getRootCause(failure) instanceof FlowRefusal refusal
                && refusal.status == TransferStatus.BAD_NAME;
    }

    /** Completes when each has been stored or has failed, or the receiver is lost. */
    CompletableFuture<Void> start() {
        return CompletableFuture.allOf(IntStream.range(0, Math.min(AT_ONCE, waiting.size()))
                .mapToObj(any -> CompletableFuture.runAsync(this::work, task -> new Thread(task, "merp-send").start()))
                .toArray(CompletableFuture<?>[]::new));
    }

    private void work() {
        for (SendItem item = waiting.poll(); item != null; item = waiting.poll()) {
            String path = item.offer().path;
            Duplex stream = endpoint.connect(
                    receiver, Ascii.truncate(path.substring(path.lastIndexOf('/') + 1), MOST_LABEL_CHARS, "..."));
            try {
                send(item, new FileSender(stream, doneBytes::addAndGet));
                stored.incrementAndGet();
                stream.close();
            } catch (IOException failure) {
                stream.abort("the sender gave up");
                failures.add(new Failure(item, failure));
                if (failure instanceof DeadlineException || failure.getCause() instanceof PeerLostException) {
                    waiting.clear();
                }
            }
        }
    }

    private void send(SendItem item, FileSender sender) throws IOException {
        if (item.file() == null) {
            sender.sendPipe(item.offer().path, System.in);
        } else if (item.isFile()) {
            try (Source file = Source.file(item.file())) {
                if (file.sizeBytes() != item.offer().sizeBytes) {
                    throw new IOException("it changed while it was being sent");
                }
                heldBytes.addAndGet(sender.sendFile(item.offer(), file, this::timeLeft));
            }
        } else {
            sender.sendFolder(item.offer().path);
        }
    }

    private Duration timeLeft() {
        return deadline.isZero()
                ? deadline
                : Duration.ofNanos(Math.max(1, deadline.toNanos() - (System.nanoTime() - startNanos)));
    }
}
