package org.merp.onos.rule;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Measures how long a switch's packets wait in ONOS before the app sees them, which no packet tells. It sends an echo
 * after every so many packets, so an idle switch costs nothing. Safe to share between threads.
 */
final class PacketLagMeter {
    private static final int PACKETS_PER_ECHO = 20;

    private final Supplier<CompletableFuture<Boolean>> echoes;
    private final AtomicInteger packets = new AtomicInteger();
    private CompletableFuture<Long> returnedNanos = CompletableFuture.completedFuture(0L);
    private long sentNanos;

    PacketLagMeter(Supplier<CompletableFuture<Boolean>> echoes) {
        this.echoes = echoes;
    }

    void count() {
        packets.incrementAndGet();
    }

    /** How long the latest echo has been under way; zero if it is back. Call it often, from one thread. */
    long nanos() {
        if (!returnedNanos.isDone()) {
            return System.nanoTime() - sentNanos;
        }
        if (packets.get() >= PACKETS_PER_ECHO) {
            packets.set(0);
            sentNanos = System.nanoTime();
            returnedNanos = echoes.get().thenApply(returned -> System.nanoTime());
        }
        return 0;
    }
}
