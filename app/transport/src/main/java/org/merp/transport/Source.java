package org.merp.transport;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.merp.transport.file.FileSource;

/** The bytes of one outgoing flow. They are read on the endpoint's thread, so a slow read delays every flow. */
public interface Source extends Closeable {
    /** A regular file. Its transfer fails if the file changes before all of it has been read. */
    static Source file(Path file) throws IOException {
        return FileSource.open(file);
    }

    /** An array, which must not change until its transfer has ended. */
    static Source bytes(byte[] bytes) {
        return new Source() {
            @Override
            public long sizeBytes() {
                return bytes.length;
            }

            @Override
            public void read(long offsetBytes, ByteBuffer into) {
                into.put(bytes, (int) offsetBytes, into.remaining());
            }
        };
    }

    long sizeBytes();

    /**
     * Fills the buffer's remaining space with the bytes from an offset on. Reads mostly ascend, but lost bytes are read
     * again. An exception fails the transfer.
     */
    void read(long offsetBytes, ByteBuffer into) throws IOException;

    @Override
    default void close() throws IOException {}
}
