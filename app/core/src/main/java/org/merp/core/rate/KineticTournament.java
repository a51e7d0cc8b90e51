package org.merp.core.rate;

import java.util.Arrays;

/**
 * Finds the flow with the least ratio (waited + total) ÷ size, again and again, while the total falls. Each ratio is a
 * line in the total, so a match between two flows need not be replayed until their lines cross.
 */
final class KineticTournament {
    private static final int NOBODY = -1;

    /** A match is replayed a little before the lines cross, so that rounding decides it just as it does in a scan. */
    private static final double ROUNDING = 1e-12;

    private final double[] waitedBytes;
    private final double[] sizeBytes;
    private final int leaves;

    // A binary heap's layout: node n is played between the winners of 2n and 2n + 1.
    private final int[] winner;

    /** The highest total at which some match in a node's subtree may have another winner. */
    private final double[] replayAt;

    KineticTournament(double[] waitedBytes, double[] sizeBytes, double totalBytes) {
        this.waitedBytes = waitedBytes;
        this.sizeBytes = sizeBytes;
        leaves = Integer.highestOneBit(2 * sizeBytes.length - 1);
        winner = new int[2 * leaves];
        replayAt = new double[2 * leaves];
        Arrays.fill(replayAt, Double.NEGATIVE_INFINITY);
        for (int flow = 0; flow < leaves; flow++) {
            winner[leaves + flow] = flow < sizeBytes.length ? flow : NOBODY;
        }
        for (int node = leaves - 1; node > 0; node--) {
            play(node, totalBytes);
        }
    }

    /** The total must not exceed that of the previous call. Of flows that tie, the last is taken. */
    int removeLeast(double totalBytes) {
        replay(1, totalBytes);
        int least = winner[1];
        winner[leaves + least] = NOBODY;
        for (int node = (leaves + least) / 2; node > 0; node /= 2) {
            play(node, totalBytes);
        }
        return least;
    }

    private void replay(int node, double totalBytes) {
        if (replayAt[node] >= totalBytes) {
            replay(2 * node, totalBytes);
            replay(2 * node + 1, totalBytes);
            play(node, totalBytes);
        }
    }

    private void play(int node, double totalBytes) {
        int left = winner[2 * node];
        int right = winner[2 * node + 1];
        double next = Math.max(replayAt[2 * node], replayAt[2 * node + 1]);
        if (left == NOBODY || right == NOBODY) {
            winner[node] = left == NOBODY ? right : left;
        } else {
            double leftRatio = (waitedBytes[left] + totalBytes) / sizeBytes[left];
            double rightRatio = (waitedBytes[right] + totalBytes) / sizeBytes[right];
            // Either is as likely to win, so the sign chooses and not a branch. A tie goes to the right.
            int won = right ^ ((left ^ right) & (int) (Double.doubleToRawLongBits(leftRatio - rightRatio) >> 63));
            winner[node] = won;
            next = Math.max(next, crossing(won, left ^ right ^ won, Math.max(leftRatio, rightRatio)));
        }
        replayAt[node] = next;
    }

    /** The total at which the loser catches up. Only a smaller flow can, since its ratio falls faster. */
    private double crossing(int won, int lost, double ratio) {
        double wonBytes = sizeBytes[won];
        double lostBytes = sizeBytes[lost];
        if (lostBytes >= wonBytes) {
            return Double.NEGATIVE_INFINITY;
        }
        double margin = ROUNDING * ratio * wonBytes * lostBytes;
        return (waitedBytes[won] * lostBytes - waitedBytes[lost] * wonBytes + margin) / (wonBytes - lostBytes);
    }
}
