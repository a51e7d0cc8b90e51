package org.merp.core.rate;

/**
 * DRC, lines 9 to 11 of the paper's Algorithm 1: how the links of a path agree on one virtual deadline for a flow. Each
 * adopts the lowest expected rate that any of them offers.
 */
public final class DistributedRateController {
    private DistributedRateController() {}

    /** The expected rate of a flow after one more link has had its say. */
    public static double expectedRateBps(double upstreamBps, double thisLinkBps) {
        return thisLinkBps < upstreamBps ? thisLinkBps : upstreamBps;
    }

    /** The virtual deadline that an expected rate implies. */
    public static long virtualDeadlineNanos(FlowDemand flow, double expectedRateBps) {
        return flow.arrivalNanos() + Math.round(flow.sizeBytes() * 8e9 / expectedRateBps);
    }
}
