package org.merp.transport.protocol;

/**
 * Bytes of unknown number that are sent without a pause. They go as a row of flows, the pieces, each of which weighs at
 * least what the burst has sent before it, and ages from the burst's start. No I/O, and no clock.
 */
public final class Burst {
    /** Most bursts are one piece. */
    public static final int FIRST_PIECE_BYTES = 64 << 10;

    /** A piece is in its sender's memory. */
    public static final int MOST_PIECE_BYTES = 1 << 20;

    /** What a flow is a part of. */
    public static final class Place {
        final long beforeBytes;
        final long afterBytes;
        final long earlierNanos;

        private Place(long beforeBytes, long afterBytes, long earlierNanos) {
            this.beforeBytes = beforeBytes;
            this.afterBytes = afterBytes;
            this.earlierNanos = earlierNanos;
        }
    }

    private final long startNanos;
    private final long estimateBytes;
    private long sentBytes;

    /** The estimate is how long the application expects it to be, rightly or not; 0 if it cannot say. */
    public Burst(long estimateBytes, long startNanos) {
        this.estimateBytes = estimateBytes;
        this.startNanos = startNanos;
    }

    /** The most that the next piece may take: what was expected, or else as much again as has gone. */
    public long roomBytes() {
        return estimateBytes > sentBytes
                ? estimateBytes - sentBytes
                : Math.max(FIRST_PIECE_BYTES, Math.min(MOST_PIECE_BYTES, sentBytes));
    }

    /** Takes the next piece. Start it once the last has sent each of its segments. */
    public Place next(long pieceBytes, long nowNanos) {
        long beforeBytes = sentBytes;
        sentBytes += pieceBytes;
        return new Place(beforeBytes, Math.max(0, estimateBytes - sentBytes), nowNanos - startNanos);
    }
}
