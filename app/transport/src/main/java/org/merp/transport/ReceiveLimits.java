package org.merp.transport;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;

/** The most that senders can make one listening port hold: immutable, and checked when set. */
public final class ReceiveLimits {
    private static final Duration MAX_IDLE = Duration.ofDays(1);

    private final int transfers;
    private final long sizeBytes;
    private final long reservedBytes;
    private final Duration idle;

    private ReceiveLimits(int transfers, long sizeBytes, long reservedBytes, Duration idle) {
        checkArgument(transfers > 0, "the limit on transfers must be positive, not %s", transfers);
        checkArgument(sizeBytes >= 0 && reservedBytes >= 0, "a limit on bytes must be zero or more");
        checkArgument(
                idle.compareTo(Duration.ZERO) > 0 && idle.compareTo(MAX_IDLE) <= 0,
                "the idle time must be positive and at most a day");
        this.transfers = transfers;
        this.sizeBytes = sizeBytes;
        this.reservedBytes = reservedBytes;
        this.idle = idle;
    }

    /** 256 transfers, of 1 TB each and 4 TB together, idle for 30 s. */
    public static ReceiveLimits defaults() {
        return new ReceiveLimits(256, 1_000_000_000_000L, 4_000_000_000_000L, Duration.ofSeconds(30));
    }

    /** How many transfers may run at once. */
    public int transfers() {
        return transfers;
    }

    /** The size of the largest transfer. */
    public long sizeBytes() {
        return sizeBytes;
    }

    /** The sum of the running transfers' sizes. */
    public long reservedBytes() {
        return reservedBytes;
    }

    /** How long a sender may be silent before its transfer is dropped. */
    public Duration idle() {
        return idle;
    }

    public ReceiveLimits withTransfers(int value) {
        return new ReceiveLimits(value, sizeBytes, reservedBytes, idle);
    }

    public ReceiveLimits withSizeBytes(long value) {
        return new ReceiveLimits(transfers, value, reservedBytes, idle);
    }

    public ReceiveLimits withReservedBytes(long value) {
        return new ReceiveLimits(transfers, sizeBytes, value, idle);
    }

    public ReceiveLimits withIdle(Duration value) {
        return new ReceiveLimits(transfers, sizeBytes, reservedBytes, value);
    }
}
