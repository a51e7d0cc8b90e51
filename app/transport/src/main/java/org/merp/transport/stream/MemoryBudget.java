package org.merp.transport.stream;

/** What all of an endpoint's streams hold in one direction. */
final class MemoryBudget {
    /** Covers a millisecond's pause at 10 Gbit/s, and two pieces of a long burst. */
    private static final int STREAM_BYTES = 4 << 20;

    /** A record and the largest segment fit, so every stream can go on. */
    private static final int LEAST_STREAM_BYTES = 96 << 10;

    private static final long ALL_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 8);

    private long heldBytes;

    void add(long bytes) {
        heldBytes += bytes;
    }

    long heldBytes() {
        return heldBytes;
    }

    /** What one stream may hold now. */
    int streamBytes() {
        return (int) Math.max(LEAST_STREAM_BYTES, Math.min(STREAM_BYTES, (ALL_BYTES - heldBytes) / 4));
    }
}
