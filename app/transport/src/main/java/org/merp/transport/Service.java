package org.merp.transport;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletionStage;

/** Answers the requests and streams that come to a port. By default it refuses both. */
public interface Service {
    /** The most bytes in a request or a reply. A stream takes more. */
    int MOST_MESSAGE_BYTES = 16 << 20;

    /**
     * Answers a request. It runs on the endpoint's thread, so it must not block. If it throws, or its answer fails, the
     * caller gets an {@link IOException} with that message.
     *
     * @param name as the caller gave it, so not to be trusted
     */
    default CompletionStage<byte[]> reply(InetSocketAddress caller, String name, byte[] request) throws IOException {
        throw new IOException("this port takes no requests");
    }

    /** Serves a stream, on a thread of its own. The stream is closed when this returns, and aborted if it throws. */
    default void serve(Duplex stream) throws IOException {
        throw new IOException("this port takes no streams");
    }
}
