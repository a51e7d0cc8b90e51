package org.merp.transport.pipeline;

import org.merp.core.flow.Rank;
import org.merp.core.rate.RateAdjustment;

/** The constants that a controller gives an egress port. They hold every division that the switch cannot do. */
public final class PortProfile {
    /** RateAdj lets the second-flow probe n - 1 times as fast as the rest. A switch keeps no n, so it assumes one. */
    private static final int ASSUMED_FLOWS = 9;

    private final long rateBps;
    private final RateAdjustment rates;
    private final int firstHoldTicks;
    private final int secondHoldTicks;

    /** @param rttTicks the fabric's round trip, in the unit of the switch's clock */
    public PortProfile(long rateBps, long rttTicks, RateAdjustment rates) {
        this.rateBps = rateBps;
        this.rates = rates;
        firstHoldTicks = (int) Math.min(Integer.MAX_VALUE, rttTicks / 2);
        secondHoldTicks = (int) Math.min(Integer.MAX_VALUE, 3 * rttTicks / 2);
    }

    public long asrKbps(Rank rank) {
        return rates.rateBps(rank, ASSUMED_FLOWS, rateBps) / 1000;
    }

    public long thetaKbps() {
        return rates.thresholdBps(rateBps) / 1000;
    }

    /** How long a silent first-flow keeps its place. */
    public int firstHoldTicks() {
        return firstHoldTicks;
    }

    /** The same for the second-flow, which waits and so is heard from less often. */
    public int secondHoldTicks() {
        return secondHoldTicks;
    }
}
