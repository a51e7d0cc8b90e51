package org.merp.core.flow;

/**
 * The order of the fast path, smaller first. A flow weighs its remaining size, as in SRPT, until its expansion ratio
 * passes {@link #GRACE_RATIO}. From there its weight falls with a power of the ratio, which is why no flow starves.
 * Below the grace ratio, reordering would cost mean completion time and do nothing for the worst flow.
 */
public final class Urgency {
    public static final double GRACE_RATIO = 3;
    public static final double DEFAULT_FAIRNESS = 2;
    public static final double MAX_FAIRNESS = 8;

    /** The encoded urgency that goes behind every other. */
    public static final int LEAST = Integer.MAX_VALUE;

    /** What twice the weight adds to the encoded urgency. */
    public static final int DOUBLING = 1 << 24;

    /** A higher one raises the other flows' ratios, and meets hardly more deadlines. */
    private static final int DEADLINE_LEAD = 128;

    private static final double KNEE = 0.9;

    /**
     * A flow with a rule weighs no less than this share of what it would without. Or an overdue long flow would hold up
     * the short ones that no controller sees, and a controller would take its urgency for a lie.
     */
    private static final double LEAST_SCHEDULED_SHARE = 0.55;

    private static final int TIE_BITS = 8;
    private static final int STEPS_PER_DOUBLING = DOUBLING >> TIE_BITS;
    private static final int MAX_STEPS = Integer.MAX_VALUE >> TIE_BITS;
    private static final int BIAS_DOUBLINGS = 80;
    private static final int RANKED_DOUBLINGS = 41;
    private static final double LN_2 = Math.log(2);

    private Urgency() {}

    /**
     * Remaining size ÷ (ratio ÷ grace ratio)^fairness. Fairness 0 is SRPT.
     *
     * @param ratio the flow's expansion ratio if it ran alone from now on
     */
    public static double weightBytes(double remainingBytes, double ratio, double fairness) {
        double bytes = Math.max(1, remainingBytes);
        return ratio <= GRACE_RATIO ? bytes : bytes / Math.pow(ratio / GRACE_RATIO, fairness);
    }

    /**
     * The weight of a flow that the controller has given an expected rate: its remaining size, times the share that is
     * left of its time to its virtual deadline. Waiting flows with one rate then go earliest deadline first, and a new
     * flow, which weighs its size, takes its right place among them before it has a rule.
     *
     * @param elapsedShare the flow's age, over its size at the expected rate
     */
    public static double scheduledWeightBytes(double remainingBytes, double elapsedShare, double ratio) {
        // Near the deadline the line gives way to a curve of the same slope, which never reaches zero.
        double leftShare =
                elapsedShare <= KNEE ? 1 - elapsedShare : (1 - KNEE) * Math.pow(KNEE / elapsedShare, KNEE / (1 - KNEE));
        return Math.max(
                remainingBytes * leftShare,
                LEAST_SCHEDULED_SHARE * weightBytes(remainingBytes, ratio, DEFAULT_FAIRNESS));
    }

    /**
     * The weight of a flow with a deadline: a fixed share of what its link could send until then. So such flows go
     * earliest deadline first, and each lets lighter flows pass for as long as its deadline is far off.
     *
     * @param leeway the time to its deadline over the time that it needs alone
     */
    public static double deadlineWeightBytes(double remainingBytes, double leeway) {
        return Math.max(1, remainingBytes) * Math.max(1, leeway) / DEADLINE_LEAD;
    }

    /**
     * The header's field: the weight's logarithm in 7 whole and 16 fractional bits, then the 8 bits of a {@linkplain
     * #labelOf label}, which is at first the end of the transfer's id.
     */
    public static int encode(double weightBytes, int transferId) {
        long steps = Math.round((Math.log(weightBytes) / LN_2 + BIAS_DOUBLINGS) * STEPS_PER_DOUBLING);
        return ((int) Math.max(0, Math.min(MAX_STEPS, steps)) << TIE_BITS) | (transferId & ((1 << TIE_BITS) - 1));
    }

    /** The low bits of an urgency, which break ties and pick one of the equal-cost paths. */
    public static int labelOf(int urgency) {
        return urgency & ((1 << TIE_BITS) - 1);
    }

    public static int labelled(int urgency, int label) {
        return urgency - labelOf(urgency) + labelOf(label);
    }

    /** For a flow that the controller ranks: a first-flow goes before any sender's own urgency, the others after. */
    public static int ofRank(Rank rank, int transferId) {
        int doublings = rank == Rank.FIRST ? -BIAS_DOUBLINGS : RANKED_DOUBLINGS + 2 * rank.code();
        return encode(Math.scalb(1.0, doublings), transferId);
    }

    public static double checkFairness(double fairness) {
        if (!(fairness >= 0 && fairness <= MAX_FAIRNESS)) {
            throw new IllegalArgumentException("fairness must be from 0 to " + MAX_FAIRNESS + ", not " + fairness);
        }
        return fairness;
    }
}
