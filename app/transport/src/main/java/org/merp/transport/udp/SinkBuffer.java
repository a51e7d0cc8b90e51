package org.merp.transport.udp;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.merp.transport.Sink;
import org.merp.transport.stream.FlowStore;
import org.merp.transport.wire.TransferStatus;

/** Carries one flow's bytes from the loop to its sink, whose calls may block. Its methods never do. */
final class SinkBuffer implements FlowStore {
    private interface Step {
        void run() throws IOException;
    }

    private static final int BUDGET_BYTES = 8 << 20;

    private final SinkResources storage;
    private final Executor queue;
    private final long sizeBytes;
    private final InetSocketAddress sender;
    private final String name;
    private FlowStore.Listener listener;
    private PayloadChunk filling;
    private int queuedBytes;

    // Only the queue's tasks touch these.
    private Sink sink;
    private boolean finished;

    SinkBuffer(SinkResources storage, InetSocketAddress sender, String name, long sizeBytes) {
        this.storage = storage;
        this.sizeBytes = sizeBytes;
        this.sender = sender;
        this.name = name;
        queue = storage.newQueue();
    }

    @Override
    public void open(FlowStore.Listener flow) {
        listener = flow;
        queue.execute(() ->
                attempt(() -> sink = Objects.requireNonNull(storage.inbox().accept(sender, name, sizeBytes))));
    }

    /** How much more may be written. A spool that keeps up always has some room, however far behind the others are. */
    @Override
    public int roomBytes() {
        int room = Math.min(BUDGET_BYTES - queuedBytes, storage.roomBytes());
        return Math.max(room, queuedBytes == 0 ? PayloadChunk.MAX_BYTES : 0);
    }

    @Override
    public void write(long offsetBytes, ByteBuffer payload, long wholeBytes) {
        if (!payload.hasRemaining()) {
            return;
        }
        if (filling == null || !filling.hasRoomFor(payload)) {
            submit();
            filling = new PayloadChunk(sizeBytes);
        }
        filling.add(offsetBytes, payload);
    }

    @Override
    public void commit(long lastByteNanos) {
        submit();
        queue.execute(() -> attempt(() -> {
            sink.commit(lastByteNanos);
            finish(TransferStatus.OK);
        }));
    }

    @Override
    public void abort(String reason, boolean withdrawn) {
        queue.execute(() -> fail(TransferStatus.FAILED, reason));
    }

    private void submit() {
        if (filling == null) {
            return;
        }
        PayloadChunk chunk = filling;
        filling = null;
        addQueuedBytes(chunk.capacityBytes());
        queue.execute(() -> {
            try {
                attempt(() -> chunk.writeTo(sink));
            } finally {
                storage.loop().post(() -> written(chunk));
            }
        });
    }

    private void written(PayloadChunk chunk) {
        addQueuedBytes(-chunk.capacityBytes());
        chunk.release();
        listener.roomMade();
    }

    private void addQueuedBytes(int change) {
        queuedBytes += change;
        storage.addQueuedBytes(change);
    }

    private void attempt(Step step) {
        try {
            if (!finished) {
                step.run();
            }
        } catch (FileAlreadyExistsException taken) {
            fail(TransferStatus.EXISTS, "the name is taken");
        } catch (InvalidPathException invalid) {
            fail(TransferStatus.BAD_NAME, invalid.getReason());
        } catch (IOException | RuntimeException | Error problem) {
            // Whatever it was, bytes may be missing, so the commit must not follow.
            fail(TransferStatus.FAILED, Objects.requireNonNullElse(problem.getMessage(), problem.toString()));
        }
    }

    private void fail(TransferStatus status, String reason) {
        if (finished) {
            return;
        }
        try {
            if (sink != null) {
                sink.abort(reason);
            }
        } finally {
            finish(status);
        }
    }

    private void finish(TransferStatus status) {
        finished = true;
        storage.loop().post(() -> {
            if (filling != null) {
                filling.release();
                filling = null;
            }
            listener.finished(status, true);
        });
    }
}
