package org.merp.linuxswitch.server;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;

/** The ways in which P4Runtime says no. */
final class Refusals {
    private Refusals() {}

    static StatusRuntimeException refusal(Status status, String reason) {
        return status.withDescription(reason).asRuntimeException();
    }

    static void require(boolean condition, Status status, String reason) {
        if (!condition) {
            throw refusal(status, reason);
        }
    }
}
