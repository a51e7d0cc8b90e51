package org.merp.transport.stream;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.merp.transport.DeadlineException;
import org.merp.transport.Duplex;
import org.merp.transport.protocol.Sender;

/** A conduit for threads that block. Bytes wait in a bounded queue in each direction, under this object's lock. */
public final class BlockingDuplex implements Duplex, Conduit.Listener {
    private static final int QUEUE_BYTES = 512 << 10;

    /** Something for the conduit, in its turn among the writes. */
    private interface Step {
        /** Returns how many queued bytes it took. */
        int apply(Conduit conduit);
    }

    private final Executor loop;
    private final InetSocketAddress peer;
    private final String name;
    private final Deque<ByteBuffer> arrived = new ArrayDeque<>();
    private final Deque<Step> steps = new ArrayDeque<>();
    private final InputStream input = new Input();
    private final OutputStream output = new Output();
    private Conduit conduit;
    private int arrivedBytes;
    private int queuedBytes;
    private boolean pushing;
    private boolean full;
    private boolean ended;
    private boolean shut;
    private boolean closed;
    private IOException failure;

    public BlockingDuplex(Executor loop, InetSocketAddress peer, String name) {
        this.loop = loop;
        this.peer = peer;
        this.name = name;
    }

    /** On the endpoint's thread, before any other of its tasks. */
    public void attach(Conduit own) {
        conduit = own;
        own.listen(this);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public InetSocketAddress peer() {
        return peer;
    }

    @Override
    public InputStream input() {
        return input;
    }

    @Override
    public OutputStream output() {
        return output;
    }

    @Override
    public synchronized void expect(long sizeBytes, Duration deadline) {
        checkArgument(sizeBytes >= 0, "a size is zero or more");
        checkDeadline(deadline);
        steps.add(to -> {
            to.expect(sizeBytes, deadline);
            return 0;
        });
    }

    public static void checkDeadline(Duration deadline) {
        checkArgument(
                !deadline.isNegative() && deadline.compareTo(Duration.ofNanos(Sender.MAX_DEADLINE_NANOS)) <= 0,
                "a deadline is at most an hour after the start");
    }

    @Override
    public void abort(String reason) {
        failed(new IOException(reason));
        loop.execute(() -> conduit.reset(reason.isEmpty() ? "the stream was aborted" : reason));
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            arrived.clear();
            push(to -> {
                to.close();
                return 0;
            });
            notifyAll();
        }
    }

    @Override
    public synchronized void readable() {
        while (arrivedBytes < QUEUE_BYTES || closed) {
            ByteBuffer next = conduit.read();
            if (next == null) {
                break;
            }
            if (!closed) {
                arrived.add(next);
                arrivedBytes += next.remaining();
            }
        }
        full = arrivedBytes >= QUEUE_BYTES;
        ended = conduit.finishReading();
        notifyAll();
    }

    @Override
    public synchronized void writable() {
        while (!steps.isEmpty() && conduit.hasRoom()) {
            queuedBytes -= steps.remove().apply(conduit);
        }
        pushing = !steps.isEmpty();
        conduit.flush();
        notifyAll();
    }

    @Override
    public synchronized void failed(IOException cause) {
        failure = failure == null ? cause : failure;
        steps.clear();
        notifyAll();
    }

    private void push(Step step) {
        steps.add(step);
        if (!pushing) {
            pushing = true;
            loop.execute(this::writable);
        }
    }

    private synchronized int take(byte[] into, int offset, int length) throws IOException {
        while (arrived.isEmpty() && !(ended && !closed)) {
            await();
        }
        int taken = 0;
        while (taken < length && !arrived.isEmpty()) {
            int count = Math.min(length - taken, arrived.getFirst().remaining());
            arrived.getFirst().get(into, offset + taken, count);
            taken += count;
            if (!arrived.getFirst().hasRemaining()) {
                arrived.removeFirst();
            }
        }
        arrivedBytes -= taken;
        if (full && arrivedBytes <= QUEUE_BYTES / 2) {
            full = false;
            loop.execute(this::readable);
        }
        return taken == 0 ? -1 : taken;
    }

    private synchronized void give(byte[] own) throws IOException {
        while (queuedBytes >= QUEUE_BYTES || failure != null || closed) {
            await();
        }
        if (shut) {
            throw new IOException("the stream's output is closed");
        }
        queuedBytes += own.length;
        push(to -> {
            to.write(ByteBuffer.wrap(own));
            return own.length;
        });
    }

    private synchronized void shutdown() {
        if (!shut && !closed) {
            shut = true;
            push(to -> {
                to.shutdown();
                return 0;
            });
        }
    }

    /** Throws if there is nothing more to wait for. */
    @SuppressWarnings("WaitNotInLoop") // Its callers loop.
    private void await() throws IOException {
        if (failure instanceof DeadlineException) {
            throw new DeadlineException(failure.getMessage());
        }
        if (failure != null || closed) {
            throw new IOException(failure == null ? "the stream is closed" : failure.getMessage(), failure);
        }
        try {
            wait();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    private final class Input extends InputStream {
        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return take(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, into.length);
            return length == 0 ? 0 : take(into, offset, length);
        }
    }

    private final class Output extends OutputStream {
        @Override
        public void write(int value) throws IOException {
            give(new byte[] {(byte) value});
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, bytes.length);
            for (int done = 0; done < length; ) {
                int count = Math.min(length - done, QUEUE_BYTES / 2);
                give(Arrays.copyOfRange(bytes, offset + done, offset + done + count));
                done += count;
            }
        }

        @Override
        public void close() {
            shutdown();
        }
    }
}
