package org.merp.core;

import org.merp.core.rate.FlowDemand;

/** A flow table row with fixed values. */
public final class SampleDemand implements FlowDemand {
    private final double sizeBytes;
    private final double remainingBytes;
    private final long arrivalNanos;

    public SampleDemand(double sizeBytes, double remainingBytes, long arrivalNanos) {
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
