package org.merp.transport.congestion;

/** Cuts a flow's answers into round trips, and finds the share of each that was marked. */
final class MarkedShare {
    private long startNanos = Long.MIN_VALUE;
    private int answers;
    private int marks;
    private double markedShare;

    /** Counts an answer, and returns whether it ends a round: its packet left after the last one ended. */
    boolean endWith(boolean marked, long sentNanos, long nowNanos) {
        answers++;
        marks += marked ? 1 : 0;
        if (sentNanos < startNanos) {
            return false;
        }
        markedShare = (double) marks / answers;
        startNanos = nowNanos;
        answers = 0;
        marks = 0;
        return true;
    }

    /** F, of the round that ended last. */
    double markedShare() {
        return markedShare;
    }
}
