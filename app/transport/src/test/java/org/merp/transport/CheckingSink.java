package org.merp.transport;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;

/** Checks a flow against a {@link PatternSource}, and keeps none of it. */
class CheckingSink implements Sink {
    final CompletableFuture<Long> committed = new CompletableFuture<>();
    final CompletableFuture<String> aborted = new CompletableFuture<>();

    private final PatternSource expected;
    private long writtenBytes;

    CheckingSink(PatternSource expected) {
        this.expected = expected;
    }

    @Override
    public void write(long offsetBytes, ByteBuffer bytes) throws IOException {
        writtenBytes += bytes.remaining();
        if (!expected.matches(offsetBytes, bytes)) {
            throw new IOException("wrong bytes at " + offsetBytes);
        }
    }

    @Override
    public void commit(long lastByteNanos) throws IOException {
        if (writtenBytes != expected.sizeBytes()) {
            throw new IOException(writtenBytes + " bytes were written");
        }
        committed.complete(lastByteNanos);
    }

    @Override
    public void abort(String reason) {
        aborted.complete(reason);
    }
}
