package org.merp.core;

import org.merp.core.rate.Demand;

/** A flow table row with fixed values. */
public final class Row implements Demand {
    private final double sizeBytes;
    private final double remainingBytes;
    private final long arrivalNanos;

    public Row(double sizeBytes, double remainingBytes, long arrivalNanos) {
        this.sizeBytes = sizeBytes;
        this.remainingBytes = remainingBytes;
        this.arrivalNanos = arrivalNanos;
    }

    @Override
    public double sizeBytes() {
        return sizeBytes;
    }

    @Override
    public double remainingBytes() {
        return remainingBytes;
    }

    @Override
    public long arrivalNanos() {
        return arrivalNanos;
    }

    @Override
    public String toString() {
        return remainingBytes + " of " + sizeBytes + " since " + arrivalNanos;
    }
}
