package org.merp.standalone.p4runtime;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** The packets that one switch has been asked to send straight back. Safe to share between threads. */
final class Echoes {
    private static final int FRAME_BYTES = 60;

    /** IEEE's ethertype for local experiments. */
    private static final short ETHER_TYPE = (short) 0x88b5;

    private static final long PATIENCE_NANOS = 500_000_000;

    record Echo(ByteString frame, long sentNanos, CompletableFuture<Boolean> returned) {}

    private final Map<ByteString, Echo> awaited = new ConcurrentHashMap<>();
    private volatile boolean closed;

    /** Returns an echo for the caller to send. */
    Echo begin() {
        ByteBuffer frame = ByteBuffer.allocate(FRAME_BYTES)
                .putShort(12, ETHER_TYPE)
                .putLong(14, ThreadLocalRandom.current().nextLong());
        Echo echo = new Echo(ByteString.copyFrom(frame), System.nanoTime(), new CompletableFuture<>());
        awaited.put(echo.frame, echo);
        if (closed) {
            close();
        }
        return echo;
    }

    /** Whether a frame from the switch was an echo. */
    boolean take(ByteString frame) {
        return !awaited.isEmpty() && end(frame, true);
    }

    /**
     * The switch has answered a call that began at this {@link System#nanoTime}, so echoes from well before are lost.
     * Time alone would take a switch that has paused for one that drops them.
     */
    void answered(long calledNanos) {
        awaited.values().stream()
                .filter(echo -> calledNanos - echo.sentNanos >= PATIENCE_NANOS)
                .forEach(echo -> end(echo.frame, false));
    }

    void close() {
        closed = true;
        awaited.keySet().forEach(frame -> end(frame, false));
    }

    private boolean end(ByteString frame, boolean returned) {
        Echo echo = awaited.remove(frame);
        return echo != null && echo.returned.complete(returned);
    }
}
