package org.merp.proxy;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;

/** Why the proxy answers a request itself. */
final class HttpRefusal extends IOException {
    private static final long serialVersionUID = 1;

    final int status;

    HttpRefusal(HttpResponseStatus status, String reason) {
        super(reason);
        this.status = status.code();
    }
}
