package org.merp.sim.fluid;

import org.merp.core.rate.FlowDemand;
import org.merp.sim.engine.SimFlow;

/** A flow as a fluid: so many wire bytes that cross all the links of its path at once. */
final class FluidFlow implements FlowDemand {
    final SimFlow flow;
    private final double sizeBytes;
    double remainingBytes;
    double rateBps;
    FluidLink[] links;

    /** Set by {@link VirtualDeadlines}. */
    double expectedRateBps;

    FluidFlow(SimFlow flow, long wireBytes) {
        this.flow = flow;
        sizeBytes = (double) wireBytes;
        remainingBytes = sizeBytes;
    }

    /** Takes a rate from the spare capacity of its links. */
    void take(double bps) {
        rateBps = bps;
        for (FluidLink link : links) {
            link.spareBps = Math.max(0, link.spareBps - bps);
        }
    }

    /** Takes as much as its fullest link has left. */
    void takeAllSpare() {
        double bps = Double.POSITIVE_INFINITY;
        for (FluidLink link : links) {
            bps = Math.min(bps, link.spareBps);
        }
        take(bps);
    }

    long sentPayloadBytes() {
        return (long) (flow.sizeBytes * (1 - remainingBytes / sizeBytes));
    }

    double nanosLeft() {
        return remainingBytes == 0 ? 0 : remainingBytes * 8e9 / rateBps;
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
        return flow.startNanos;
    }
}
