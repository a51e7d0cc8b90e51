package org.merp.transport.pipeline;

import org.merp.core.flow.Rank;
import org.merp.core.rate.RateAdjustment;
import org.merp.transport.congestion.MarkThreshold;

/** The constants that a controller gives an egress port. They hold every division that the switch cannot do. */
public final class PortProfile {
    /** {@link #markDrain} is a fixed-point number with this many bits after the point. */
    public static final int DRAIN_FRACTION_BITS = 16;

    /** RateAdj lets the second-flow probe n - 1 times as fast as the rest. A switch keeps no n, so it assumes one. */
    private static final int ASSUMED_FLOWS = 9;

    /** The virtual queue drains slower than the link, which also carries headers and answers that it does not count. */
    private static final double DRAIN_SHARE = 0.95;

    private static final int MOST_LANES = 8;

    private final long rateBps;
    private final int lanes;
    private final RateAdjustment rates;
    private final int firstHoldTicks;
    private final int secondHoldTicks;
    private final long markDepthBytes;
    private final long markDrain;

    /** For a port that is no faster than a host's. */
    public PortProfile(long rateBps, long rttNanos, long tickNanos, RateAdjustment rates) {
        this(rateBps, rateBps, rttNanos, tickNanos, rates);
    }

    /**
     * Works out a port's constants.
     *
     * @param hostRateBps the rate of the fastest host's link
     * @param rttNanos the fabric's round trip
     * @param tickNanos the unit of the switch's clock
     */
    public PortProfile(long rateBps, long hostRateBps, long rttNanos, long tickNanos, RateAdjustment rates) {
        long rttTicks = rttNanos / tickNanos;
        this.rateBps = rateBps;
        this.rates = rates;
        lanes = Integer.highestOneBit((int) Math.max(1, Math.min(MOST_LANES, rateBps / hostRateBps)));
        firstHoldTicks = (int) Math.min(Integer.MAX_VALUE, rttTicks / 2);
        secondHoldTicks = (int) Math.min(Integer.MAX_VALUE, 3 * rttTicks / 2);
        markDepthBytes = Math.min(
                Integer.MAX_VALUE, (long) MarkThreshold.packets(rateBps, rttNanos) * MarkThreshold.PACKET_BYTES);
        double bytesPerTick = DRAIN_SHARE * rateBps / 8e9 * tickNanos;
        markDrain = Math.min(Integer.MAX_VALUE, Math.round(Math.scalb(bytesPerTick, DRAIN_FRACTION_BITS)));
    }

    public long asrKbps(Rank rank) {
        return rates.rateBps(rank, ASSUMED_FLOWS, rank == Rank.FIRST ? rateBps : rateBps / lanes) / 1000;
    }

    public long thetaKbps() {
        return rates.thresholdBps(rateBps) / 1000;
    }

    /** How many first-flows the port has room for, as a power of two. A packet's label picks its lane. */
    public int lanes() {
        return lanes;
    }

    /** How long a silent first-flow keeps its place. */
    public int firstHoldTicks() {
        return firstHoldTicks;
    }

    /** The same for the second-flow, which waits and so is heard from less often. */
    public int secondHoldTicks() {
        return secondHoldTicks;
    }

    /** Markable data that finds more than this in the virtual queue is marked. */
    public long markDepthBytes() {
        return markDepthBytes;
    }

    /** How fast the virtual queue empties, in 65536ths of a byte a tick. */
    public long markDrain() {
        return markDrain;
    }
}
