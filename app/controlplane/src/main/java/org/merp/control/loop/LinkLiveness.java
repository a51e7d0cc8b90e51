package org.merp.control.loop;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Probes one direction of a link, and decides when it has failed: once so many probes in a row are lost. Losses are
 * counted and not timed, so a pause of the controller fails no link.
 */
public final class LinkLiveness {
    private final Runnable probe;
    private final Supplier<CompletableFuture<Boolean>> witness;
    private final int failingLosses;

    private volatile boolean answered = true;
    private CompletableFuture<Boolean> witnessed;
    private long sentNanos;
    private int losses;

    /**
     * @param witness asked after each repeated probe. That probe counts as lost only if the answer is true, which says
     *     that it would have arrived by now over a link that worked
     */
    public LinkLiveness(
            Runnable probe, Supplier<CompletableFuture<Boolean>> witness, int failingLosses, long nowNanos) {
        this.probe = probe;
        this.witness = witness;
        this.failingLosses = failingLosses;
        sentNanos = nowNanos;
    }

    /** A probe has arrived. Any thread may call. */
    public void heard() {
        answered = true;
    }

    /** The probes in a row that have been lost. */
    public int losses() {
        return answered ? 0 : losses;
    }

    /** Probes once a period, or once in {@code retryNanos} while there is no answer. Returns whether it has failed. */
    public boolean tick(long nowNanos, long periodNanos, long retryNanos) {
        // Read before the answer, since a probe that arrives does so before its witness answers.
        boolean ready = witnessed == null || witnessed.isDone();
        if (answered && nowNanos - sentNanos >= periodNanos) {
            answered = false;
            losses = 0;
            witnessed = null;
            sentNanos = nowNanos;
            probe.run();
        } else if (!answered && ready && nowNanos - sentNanos >= retryNanos) {
            losses += witnessed == null || witnessed.join() ? 1 : 0;
            sentNanos = nowNanos;
            probe.run();
            witnessed = witness.get();
        }
        return losses() >= failingLosses;
    }
}
