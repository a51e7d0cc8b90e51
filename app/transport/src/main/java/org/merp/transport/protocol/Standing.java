package org.merp.transport.protocol;

import org.merp.core.flow.Rank;
import org.merp.transport.wire.Header;

/** The network's latest word on a flow: whether it runs or is postponed, and at what rate. */
final class Standing {
    /** Advice is repeated with every report. Without it for this long, the controller is taken to be gone. */
    private static final long ADVICE_NANOS = 1_000_000_000;

    private final long lineRateBps;
    private boolean fastPath;
    private boolean advised;
    private long advisedNanos;
    private long newestSentNanos = Long.MIN_VALUE;
    private boolean running = true;
    private long sinceNanos;
    private Rank rank = Rank.FIRST;
    private long sendingRateBps;
    private long probingRateBps;

    Standing(long lineRateBps, long nowNanos) {
        this.lineRateBps = lineRateBps;
        sendingRateBps = lineRateBps;
        probingRateBps = lineRateBps;
        sinceNanos = nowNanos;
    }

    /** Takes the answer to a packet that left at {@code sentNanos}. One that stood in a queue brings old news. */
    void hear(Header answer, long sentNanos, long nowNanos) {
        if (answer.has(Header.ADVICE)) {
            advised = true;
            advisedNanos = nowNanos;
            adopt(answer, nowNanos);
        } else if (answer.hops > 0) {
            fastPath = true;
            if (sentNanos >= newestSentNanos) {
                newestSentNanos = sentNanos;
                adopt(answer, nowNanos);
            }
        } else if (advised && nowNanos - advisedNanos > ADVICE_NANOS) {
            advised = false;
            adopt(answer, nowNanos);
        }
    }

    /** Whether switches rank this flow's packets, so that a DET can learn something. */
    boolean hasFastPath() {
        return fastPath;
    }

    boolean isScheduled() {
        return fastPath || advised;
    }

    boolean isRunning() {
        return running;
    }

    /** When the flow last changed between running and postponed. */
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
        boolean runs = answer.asrKbps > answer.thetaKbps;
        long asrBps = Math.min(lineRateBps, Math.max(1, answer.asrKbps) * 1000);
        if (runs) {
            sendingRateBps = asrBps;
        } else {
            probingRateBps = asrBps;
        }
        sinceNanos = runs == running ? sinceNanos : nowNanos;
        running = runs;
        rank = answer.rank;
    }
}
