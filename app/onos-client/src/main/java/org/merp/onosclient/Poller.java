package org.merp.onosclient;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;

/** Waits for ONOS, which does most things after it has answered the request for them. */
public final class Poller {
    private static final long POLL_MILLIS = 200;

    /** A question to ONOS. */
    public interface Condition {
        boolean holds() throws IOException;
    }

    private Poller() {}

    /** Returns whether the condition came to hold in time. */
    public static boolean until(Duration most, Condition condition) throws IOException {
        long giveUpNanos = System.nanoTime() + most.toNanos();
        while (!condition.holds()) {
            if (System.nanoTime() > giveUpNanos) {
                return false;
            }
            try {
                Thread.sleep(POLL_MILLIS);
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted");
            }
        }
        return true;
    }
}
