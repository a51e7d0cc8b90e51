package org.merp.transport.stream;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.merp.transport.Service;

/** Reads all that comes through a conduit: a request, or its reply. */
public final class MessageReader implements Conduit.Listener {
    private final Conduit conduit;
    private final CompletableFuture<byte[]> result;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(0);

    private MessageReader(Conduit conduit, CompletableFuture<byte[]> result) {
        this.conduit = conduit;
        this.result = result;
    }

    public static void read(Conduit conduit, CompletableFuture<byte[]> result) {
        conduit.listen(new MessageReader(conduit, result));
    }

    /** Sends a message as one flow, and ends that direction. */
    public static void write(Conduit conduit, byte[] message, Duration deadline) {
        conduit.expect(message.length, deadline);
        conduit.write(ByteBuffer.wrap(message));
        conduit.shutdown();
    }

    @Override
    public void readable() {
        for (ByteBuffer next = conduit.read(); next != null; next = conduit.read()) {
            if (bytes.size() + next.remaining() > Service.MOST_MESSAGE_BYTES) {
                conduit.fail(new IOException("a message has at most " + Service.MOST_MESSAGE_BYTES + " bytes"));
                return;
            }
            bytes.write(next.array(), next.arrayOffset() + next.position(), next.remaining());
        }
        if (conduit.finishReading()) {
            result.complete(bytes.toByteArray());
        }
    }

    @Override
    public void failed(IOException cause) {
        result.completeExceptionally(cause);
    }
}
