package org.merp.transport.protocol;

import org.merp.core.flow.Rank;
import org.merp.transport.wire.Header;

/** The network's latest word on a flow: whether it runs or is postponed, and at what rate. */
final class FlowGrant {
    /** Advice is repeated with every report. Without it for this long, the controller is taken to be gone. */
    private static final long ADVICE_NANOS = 1_000_000_000;

    private final long lineRateBps;
    private int hops;
    private boolean advised;
    private long advisedNanos;
    private long newestSentNanos = Long.MIN_VALUE;
    private boolean running = true;
    private long sinceNanos;
    private Rank rank = Rank.FIRST;
    private long sendingRateBps;
    private long probingRateBps;

    /** @param firstRateBps what the flow sends at until it hears otherwise */
    FlowGrant(long lineRateBps, long firstRateBps, long nowNanos) {
        this.lineRateBps = lineRateBps;
        sendingRateBps = firstRateBps;
        probingRateBps = firstRateBps;
        sinceNanos = nowNanos;
    }

    /** Takes the answer to a packet that left at {@code sentNanos}. One that stood in a queue brings old news. */
    void hear(Header answer, long sentNanos, long reportGapNanos, long nowNanos) {
        if (answer.isAdvice()) {
            advised = true;
            advisedNanos = nowNanos;
            adopt(answer, nowNanos);
        } else if (answer.window == 0) {
            // The flow will ask again when it is called.
            return;
        } else if (answer.hops > 0) {
            hops = answer.hops;
            if (sentNanos >= newestSentNanos) {
                newestSentNanos = sentNanos;
                adopt(answer, nowNanos);
            }
        } else if (advised && nowNanos - advisedNanos > Math.max(ADVICE_NANOS, 2 * reportGapNanos)) {
            advised = false;
            adopt(answer, nowNanos);
        }
    }

    /** The receiver has opened its window, so the wait begins anew. */
    void restart(long nowNanos) {
        sinceNanos = nowNanos;
    }

    /** Whether switches rank this flow's packets, so that a DET can learn something. */
    boolean hasFastPath() {
        return hops > 0;
    }

    /** Whether its path has a link between switches, where another label may find another way or lane. */
    boolean mayHaveOtherPaths() {
        return hops > 1;
    }

    boolean isScheduled() {
        return hops > 0 || advised;
    }

    boolean isRunning() {
        return running;
    }

    /** When the flow last changed between running and postponed, or had its window opened. */
    long sinceNanos() {
        return sinceNanos;
    }

    Rank rank() {
        return rank;
    }

    /** The last {@code asr} above Θ. */
    long sendingRateBps() {
        return sendingRateBps;
    }

    /** The last {@code asr} at or below Θ. */
    long probingRateBps() {
        return probingRateBps;
    }

    private void adopt(Header answer, long nowNanos) {
        // A receiver that shuts its window may have written the rate.
        boolean shut = answer.window == 0;
        boolean runs = shut ? answer.rank == Rank.FIRST : answer.asrKbps > answer.thetaKbps;
        long asrBps = Math.min(lineRateBps, Math.max(1, answer.asrKbps) * 1000);
        sendingRateBps = runs && !shut ? asrBps : sendingRateBps;
        probingRateBps = runs || shut ? probingRateBps : asrBps;
        sinceNanos = runs == running ? sinceNanos : nowNanos;
        running = runs;
        rank = answer.rank;
    }
}
