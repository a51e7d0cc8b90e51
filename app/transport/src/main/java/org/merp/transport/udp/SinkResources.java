package org.merp.transport.udp;

import com.google.common.util.concurrent.MoreExecutors;
import java.util.concurrent.Executor;
import org.merp.transport.Inbox;

/** What the {@link SinkBuffer}s of one port share: an inbox, threads to call it on, and a budget of memory. */
final class SinkResources {
    private static final int BUDGET_BYTES = 32 << 20;

    private final EndpointThread loop;
    private final Executor threads;
    private final Inbox inbox;
    private int queuedBytes;

    SinkResources(EndpointThread loop, Executor threads, Inbox inbox) {
        this.loop = loop;
        this.threads = threads;
        this.inbox = inbox;
    }

    EndpointThread loop() {
        return loop;
    }

    Inbox inbox() {
        return inbox;
    }

    /** Runs tasks off the loop, in order and one at a time. */
    Executor newQueue() {
        return MoreExecutors.newSequentialExecutor(threads);
    }

    /** Negative when the budget is overdrawn. */
    int roomBytes() {
        return BUDGET_BYTES - queuedBytes;
    }

    void addQueuedBytes(int change) {
        queuedBytes += change;
    }
}
