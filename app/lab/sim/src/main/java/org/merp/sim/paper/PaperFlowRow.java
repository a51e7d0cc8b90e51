package org.merp.sim.paper;

import org.merp.core.rate.DistributedRateController;
import org.merp.core.rate.FlowDemand;

/** What one port knows of one flow. */
final class PaperFlowRow implements FlowDemand {
    final PaperFlowTable table;
    final PaperFlow connection;
    private final double sizeBytes;
    long remainingBytes;
    long heardNanos;

    /** From this port's own VDG. */
    double ownEsrBps = Double.POSITIVE_INFINITY;

    /** From the flow's latest packet: the lowest on its path. */
    double pathEsrBps = Double.POSITIVE_INFINITY;

    long virtualDeadlineNanos;

    PaperFlowRow(PaperFlowTable table, PaperPacket packet) {
        this.table = table;
        connection = packet.connection;
        sizeBytes = (double) Math.max(1, connection.segments.wireBytesFrom(0));
        remainingBytes = packet.remainingBytes;
    }

    double esrBps() {
        return DistributedRateController.expectedRateBps(pathEsrBps, ownEsrBps);
    }

    /** Line 11 of Algorithm 1. */
    void updateDeadline() {
        virtualDeadlineNanos = DistributedRateController.virtualDeadlineNanos(this, esrBps());
    }

    /** Every port breaks a tie the same way, or two flows could wait for each other. */
    boolean precedes(PaperFlowRow other) {
        return virtualDeadlineNanos != other.virtualDeadlineNanos
                ? virtualDeadlineNanos < other.virtualDeadlineNanos
                : connection.flow.index < other.connection.flow.index;
    }

    @Override
    public double sizeBytes() {
        return sizeBytes;
    }

    @Override
    public double remainingBytes() {
        return (double) remainingBytes;
    }

    /** The flow's start, not its SYN's arrival here, so that one {@code esr} means one deadline at every port. */
    @Override
    public long arrivalNanos() {
        return connection.flow.startNanos;
    }
}
