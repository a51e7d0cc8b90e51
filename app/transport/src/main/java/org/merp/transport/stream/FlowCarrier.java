package org.merp.transport.stream;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.Future;

/** What streams need of an endpoint. All of this package runs on the endpoint's thread, unless it says otherwise. */
public interface FlowCarrier {
    /** A flow that is being sent. */
    interface Sending {
        /** More of the piece can be read. */
        void supplied();

        /** Ends it as confirmed, since the receiver has said so in another way. */
        void confirm();

        void cancel();
    }

    /** Returns before the piece hears anything. */
    Sending send(InetSocketAddress to, OutgoingPiece piece);

    /** A port of this endpoint that takes pieces from a peer. Its address is a wildcard if any will do. */
    InetSocketAddress returnAddress(InetSocketAddress peer) throws IOException;

    void post(Runnable task);

    Future<?> schedule(Runnable task, long delayNanos);
}
