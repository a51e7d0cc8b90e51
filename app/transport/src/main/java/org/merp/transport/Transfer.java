package org.merp.transport;

import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** A flow that is being sent. Thread-safe. */
public interface Transfer {
    /**
     * How much the receiver has acknowledged. Only {@link #result} says that it is stored. It never falls: if the flow
     * starts again with smaller packets, it stands still until the flow has caught up.
     */
    long acknowledgedBytes();

    /**
     * Completes once the receiver confirms that the whole flow is stored, or else with an {@link IOException} that says
     * why not. Dependent actions may run on the endpoint's thread, so they must not block.
     */
    CompletableFuture<Void> result();

    /** Stops sending. The receiver drops its part after its idle time, unless every byte has already reached it. */
    default void cancel() {
        result().cancel(false);
    }

    /**
     * Waits for the {@link #result}.
     *
     * @throws DeadlineException if the transfer was given up for its deadline
     * @throws CancellationException if the transfer was cancelled
     */
    default void await() throws IOException, InterruptedException {
        try {
            result().get();
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof DeadlineException) {
                throw new DeadlineException(failed.getCause().getMessage());
            }
            throw new IOException(failed.getCause().getMessage(), failed.getCause());
        }
    }
}
