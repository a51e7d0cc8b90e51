package org.merp.core.rate;

import org.merp.core.flow.Rank;

/** RateAdj, the paper's Algorithm 3, with its two parameters. Θ is kept as a share of each link's own rate. */
public final class RateAdjustment {
    /** The paper's settings: α = 0.999 and Θ = 0.8 C. */
    public static final RateAdjustment DEFAULT = new RateAdjustment(0.999, 0.8);

    private final double alpha;
    private final double theta;

    /**
     * Checks the bounds of the paper's §4.4 that hold for any number of flows.
     *
     * @param alpha the share of a link that its first-flow may use
     * @param theta the share of a link above which a rate means "send data"
     */
    public RateAdjustment(double alpha, double theta) {
        if (!(alpha > 0.5 && alpha < 1)) {
            throw new IllegalArgumentException("alpha must be above 0.5 and below 1, not " + alpha);
        }
        // The paper allows theta = alpha, but then no rate ever exceeds theta and no flow starts.
        if (!(theta >= alpha / 2 && theta < alpha)) {
            throw new IllegalArgumentException(
                    "theta must be at least alpha/2 (" + alpha / 2 + ") and below alpha (" + alpha + "), not " + theta);
        }
        this.alpha = alpha;
        this.theta = theta;
    }

    public double alpha() {
        return alpha;
    }

    public double theta() {
        return theta;
    }

    /** The most flows that a link can hold within the paper's bound α &gt; n / (n + 1). */
    public int maxFlowsPerLink() {
        return (int) Math.ceil(alpha / (1 - alpha) - 1e-6) - 1;
    }

    /** The rate of a flow that may send data: αC. */
    public long sendingRateBps(long linkBps) {
        return Math.round(alpha * linkBps);
    }

    /** Θ on a link of this rate. */
    public long thresholdBps(long linkBps) {
        return Math.round(theta * linkBps);
    }

    /** Whether the first-flow ends within a round trip, so that the second-flow should start now. */
    public boolean startsEarly(double firstRemainingBytes, long linkBps, long roundTripNanos) {
        return firstRemainingBytes < sendingRateBps(linkBps) / 8e9 * roundTripNanos;
    }

    /**
     * The most that a link lets a flow's {@code asr} be. A flow that {@link #startsEarly} counts as first.
     *
     * @param flows the number of flows on the link
     */
    public long rateBps(Rank rank, int flows, long linkBps) {
        if (rank == Rank.FIRST) {
            return sendingRateBps(linkBps);
        }
        int shares = rank == Rank.SECOND ? Math.max(1, flows - 1) : 1;
        return Math.min(Math.round(shares * (1 - alpha) * linkBps), thresholdBps(linkBps));
    }
}
