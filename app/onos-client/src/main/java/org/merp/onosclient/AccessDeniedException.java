package org.merp.onosclient;

import java.io.IOException;

/** ONOS refused the login, or what its user may do. Unlike its other failures, this will not pass with time. */
final class AccessDeniedException extends IOException {
    private static final long serialVersionUID = 1;

    AccessDeniedException(String message) {
        super(message);
    }
}
