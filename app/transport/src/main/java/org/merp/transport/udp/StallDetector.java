package org.merp.transport.udp;

import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/**
 * Notices the sign of a hop that drops large packets silently: a flow sends data again and again, and its receiver
 * answers but acknowledges none of it. Waiting alone is no sign, since a postponed flow's data may stand in a queue for
 * any length of time. It has no I/O and no clock.
 */
final class StallDetector {
    private static final int USUAL_RETRIES = 3;
    private static final int MOST_RETRIES = 24;

    private final long retryGapNanos;
    private int retriesNeeded;
    private int unsent;
    private long acknowledgedBytes;
    private boolean heard;
    private int retries;
    private long retryNanos;
    private int largestBytes;

    /**
     * @param retryGapNanos segments that are sent again within this time count as one retry
     * @param doubtful whether the size is unusual and untried, so that one retry is enough
     */
    StallDetector(long retryGapNanos, boolean doubtful) {
        this.retryGapNanos = retryGapNanos;
        retriesNeeded = doubtful ? 1 : USUAL_RETRIES;
    }

    /** Takes a packet that the flow sends, and returns whether the flow now counts as stalled. */
    boolean sent(Header packet, long nowNanos) {
        if (packet.type != PacketType.DATA) {
            return false;
        }
        if (packet.sequence >= unsent) {
            unsent = packet.sequence + 1;
            return false;
        }
        largestBytes = Math.max(largestBytes, packet.dataBytes());
        if (heard && (retries == 0 || nowNanos - retryNanos >= retryGapNanos)) {
            heard = false;
            retries++;
            retryNanos = nowNanos;
        }
        return retries >= retriesNeeded;
    }

    /** Takes the flow's total after an answer, and returns whether it has grown. */
    boolean answered(long totalBytes) {
        heard = true;
        if (totalBytes <= acknowledgedBytes) {
            return false;
        }
        acknowledgedBytes = totalBytes;
        retriesNeeded = USUAL_RETRIES;
        retries = 0;
        largestBytes = 0;
        return true;
    }

    /** The largest payload that has been sent again since the last progress. */
    int largestBytes() {
        return largestBytes;
    }

    /** No smaller size would help, so the next alarm takes more retries. */
    void dismiss() {
        retriesNeeded = Math.min(MOST_RETRIES, Math.max(USUAL_RETRIES, 2 * retriesNeeded));
        retries = 0;
    }
}
