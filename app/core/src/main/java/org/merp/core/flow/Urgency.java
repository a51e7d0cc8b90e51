package org.merp.core.flow;

/**
 * The order of the fast path: remaining size ÷ (expansion ratio)^fairness, smaller first. Waiting raises the ratio and
 * so lowers the urgency, which is why no flow starves. Fairness 0 is SRPT.
 *
 * <p>The value on the wire is its logarithm, so that a switch can scale it by adding. It has 31 bits: 7 whole, 16 of
 * fraction, and 8 from the transfer's id, which break ties between equal flows.
 */
public final class Urgency {
    public static final double DEFAULT_FAIRNESS = 1;
    public static final double MAX_FAIRNESS = 8;

    private static final int TIE_BITS = 8;
    private static final int STEPS_PER_DOUBLING = 1 << 16;
    private static final int MAX_STEPS = Integer.MAX_VALUE >> TIE_BITS;
    private static final int BIAS_DOUBLINGS = 80;
    private static final double LN_2 = Math.log(2);

    private Urgency() {}

    /** @param ratio the flow's expansion ratio if it ran alone from now on */
    public static int of(double remainingBytes, double ratio, double fairness, int transferId) {
        double doublings = (Math.log(Math.max(1, remainingBytes)) - fairness * Math.log(ratio)) / LN_2;
        long steps = Math.round((doublings + BIAS_DOUBLINGS) * STEPS_PER_DOUBLING);
        return (int) Math.max(0, Math.min(MAX_STEPS, steps)) << TIE_BITS | (transferId & ((1 << TIE_BITS) - 1));
    }

    public static double checkFairness(double fairness) {
        if (!(fairness >= 0 && fairness <= MAX_FAIRNESS)) {
            throw new IllegalArgumentException("fairness must be from 0 to " + MAX_FAIRNESS + ", not " + fairness);
        }
        return fairness;
    }
}
