package org.merp.transport;

import java.io.Closeable;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.time.Duration;

/**
 * A stream of bytes in each direction, of any length. Its methods block, so call none on the endpoint's thread. One
 * thread may read while another writes.
 */
public interface Duplex extends Closeable {
    /** As the end that opened it gave it, so not to be trusted. */
    String name();

    InetSocketAddress peer();

    /** It ends only where the far end closed its output. If the far end fails or dies, a read throws. */
    InputStream input();

    /**
     * Each write leaves at once, and blocks while the far end's reader is behind. Closing it ends only this direction.
     */
    OutputStream output();

    /**
     * Has the next bytes that are written go as one flow of that size, which is scheduled better than bytes of unknown
     * number. Until all are written, the last 32 KiB or so may be held back.
     *
     * @param deadline at most an hour; zero for none. A stream that can no longer meet it fails.
     */
    void expect(long sizeBytes, Duration deadline);

    /** Ends both directions at once. The far end's calls throw, with this reason. Any thread may call. */
    void abort(String reason);

    /** Sends what has been written, and drops what has yet to be read. Returns at once. */
    @Override
    void close();
}
