package org.merp.standalone.p4runtime;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * The changes that wait for a switch's thread. Only a key's latest value is kept, so a slow switch gets fewer writes
 * and no longer queue. Safe to share between threads.
 */
final class PendingChanges {
    /**
     * All that was waiting.
     *
     * @param changes by key; empty to delete
     * @param confirmations to complete once the changes are made
     */
    record Batch(Map<Entity, Optional<Entity>> changes, List<CompletableFuture<Void>> confirmations) {
        Batch() {
            this(new LinkedHashMap<>(), new ArrayList<>());
        }

        void confirm() {
            confirmations.forEach(confirmation -> confirmation.complete(null));
        }
    }

    private Batch waiting = new Batch();
    private boolean closed;

    synchronized void add(Batch batch) {
        if (closed) {
            batch.confirm();
        } else if (!batch.changes.isEmpty() || !batch.confirmations.isEmpty()) {
            waiting.changes.putAll(batch.changes);
            waiting.confirmations.addAll(batch.confirmations);
            notifyAll();
        }
    }

    /** Waits until there is something, the outbox is closed, or {@link System#nanoTime} has come to a time. */
    synchronized Batch take(long untilNanos) throws InterruptedException {
        while (!closed
                && waiting.changes.isEmpty()
                && waiting.confirmations.isEmpty()
                && untilNanos - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, untilNanos - System.nanoTime());
        }
        Batch taken = waiting;
        waiting = new Batch();
        return taken;
    }

    /** From now on changes are dropped, and confirmed at once. */
    synchronized void close() {
        closed = true;
        waiting.confirm();
        waiting = new Batch();
        notifyAll();
    }
}
