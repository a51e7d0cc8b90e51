package org.merp.core.deadline;

/** A flow in the thesis's units: at {@link #RATE_BPS} a slot is one packet, and lasts a microsecond. */
final class DeadlineJob implements DeadlineDemand {
    static final long RATE_BPS = 12_000_000_000L;
    static final long SLOT_NANOS = 1000;

    final int slots;
    private final long deadlineNanos;

    DeadlineJob(int slots, int deadlineSlots) {
        this.slots = slots;
        deadlineNanos = deadlineSlots * SLOT_NANOS;
    }

    DeadlineJob(int slots) {
        this.slots = slots;
        deadlineNanos = NO_DEADLINE;
    }

    @Override
    public double sizeBytes() {
        return slots * 1500.0;
    }

    @Override
    public double remainingBytes() {
        return sizeBytes();
    }

    @Override
    public long arrivalNanos() {
        return 0;
    }

    @Override
    public long deadlineNanos() {
        return deadlineNanos;
    }

    @Override
    public String toString() {
        return slots + " by " + deadlineNanos / SLOT_NANOS;
    }
}
