package org.merp.transport;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * Where one incoming flow goes. Calls come one at a time, off the endpoint's thread, and may block: the sender is
 * slowed to match. The last call is a {@link #commit} that returns, or else {@link #abort}. An exception fails this
 * flow only.
 */
public interface Sink {
    /**
     * Gathers a flow in an array of its size, and hands that on once it is whole. {@link ReceiveLimits} bound the
     * memory.
     */
    static Sink bytes(long sizeBytes, Consumer<byte[]> whole) throws IOException {
        if (sizeBytes >= Integer.MAX_VALUE) {
            throw new IOException("no array holds " + sizeBytes + " bytes");
        }
        byte[] array = new byte[(int) sizeBytes];
        return new Sink() {
            @Override
            public void write(long offsetBytes, ByteBuffer bytes) {
                bytes.get(array, (int) offsetBytes, bytes.remaining());
            }

            @Override
            public void commit(long lastByteNanos) {
                whole.accept(array);
            }

            @Override
            public void abort(String reason) {}
        };
    }

    /** Takes the buffer's remaining bytes, without keeping the buffer. Each byte comes once, in any order. */
    void write(long offsetBytes, ByteBuffer bytes) throws IOException;

    /**
     * Makes the whole flow safe. The sender gets its confirmation when this returns.
     *
     * @param lastByteNanos the {@link System#nanoTime} at which the last missing byte arrived
     */
    void commit(long lastByteNanos) throws IOException;

    /** Discards whatever was written. */
    void abort(String reason);
}
