package org.merp.transport;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Where one incoming flow goes. Calls come one at a time, off the endpoint's thread, and may block: the sender is
 * slowed to match. The last call is a {@link #commit} that returns, or else {@link #abort}. An exception fails this
 * flow only.
 */
public interface Sink {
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
