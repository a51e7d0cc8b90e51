package org.merp.transport.stream;

import java.io.IOException;

/** A stream has failed with its whole session, so others to that peer will too. */
public final class PeerLostException extends IOException {
    private static final long serialVersionUID = 1;

    PeerLostException(IOException cause) {
        super(cause.getMessage(), cause);
    }
}
