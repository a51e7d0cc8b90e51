package org.merp.control.loop;

import java.util.Optional;
import org.merp.core.flow.Urgency;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.wire.Header;

/**
 * What one flow has said of itself, and the tests that an honest sender always passes. A demoted flow can starve, so
 * each test gives the sender the benefit of every setting and delay that the controller cannot know. Slow progress
 * is no evidence: loss, a slow disk and flows that the controller cannot see all cause it.
 */
final class FlowClaims {
    /** A sender that has not been told its link's rate assumes this one, and ages its flows by it. */
    private static final long ASSUMED_RATE_BPS = TransportSettings.defaults().lineRateBps();

    /** How much longer than a later report the first may have taken. ONOS can hold reports for a whole failover. */
    private static final long DELAY_SLACK_NANOS = 60_000_000_000L;

    private final Header first;
    private final long firstNanos;
    private Header latest;
    private long heardNanos;

    FlowClaims(Header first, long nowNanos) {
        this.first = first;
        firstNanos = nowNanos;
        latest = first;
        heardNanos = nowNanos;
    }

    int transferId() {
        return first.transferId;
    }

    long heardNanos() {
        return heardNanos;
    }

    /** Whether it has reported more than its start, as a real flow does within milliseconds. */
    boolean hasShownLife() {
        return latest.ageNanos > first.ageNanos;
    }

    /** Takes a report, which may have been overtaken by later ones, and says how it contradicts the others. */
    Optional<String> hear(Header report, long nowNanos) {
        Header before = latest;
        heardNanos = nowNanos;
        if (report.ageNanos > before.ageNanos) {
            latest = report;
        }
        if (report.sizeBytes != first.sizeBytes
                || report.segmentBytes != first.segmentBytes
                || report.deadlineMicros != first.deadlineMicros) {
            return Optional.of("its size or deadline changed");
        }
        if (report.ageNanos > before.ageNanos && report.remainingBytes > before.remainingBytes) {
            return Optional.of("its remaining size grew");
        }
        if (report.ageNanos - first.ageNanos > 2 * (nowNanos - firstNanos) + DELAY_SLACK_NANOS) {
            return Optional.of("it ages faster than the clock");
        }
        return Optional.empty();
    }

    /** Whether no setting of a sender on such a link gives this urgency for this size, remainder and age. */
    static boolean isTooUrgent(Header report, long linkRateBps) {
        double bytesPerNano = Math.max((double) ASSUMED_RATE_BPS, 2.0 * linkRateBps) / 8e9;
        double ratio = 1 + report.ageNanos * bytesPerNano / Math.max(1, report.sizeBytes);
        double leastWeightBytes = report.deadlineMicros > 0
                ? Urgency.deadlineWeightBytes((double) report.remainingBytes, 1)
                : Urgency.weightBytes((double) report.remainingBytes, ratio, Urgency.MAX_FAIRNESS);
        return report.urgency < Urgency.encode(leastWeightBytes / 2, 0);
    }
}
