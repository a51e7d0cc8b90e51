package org.merp.core.scheduler;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Rank;
import org.merp.core.network.Path;
import org.merp.core.rate.FlowDemand;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.rate.VirtualDeadlineGenerator;

/** A snapshot of one flow, as the latest plan left it. */
public final class FlowStatus {
    private final FlowReport report;
    private final Path path;
    private final Rank rank;
    private final long remainingBytes;
    private final long arrivalNanos;
    private final long virtualDeadlineNanos;
    private final long asrBps;
    private final long esrBps;
    private final boolean givenUp;
    private final boolean demoted;

    /** As another shard has described it. The path is null for none. */
    public FlowStatus(
            FlowReport report,
            Path path,
            Rank rank,
            long remainingBytes,
            long arrivalNanos,
            long virtualDeadlineNanos,
            long asrBps,
            long esrBps,
            boolean givenUp,
            boolean demoted) {
        this.report = report;
        this.path = path;
        this.rank = rank;
        this.remainingBytes = remainingBytes;
        this.arrivalNanos = arrivalNanos;
        this.virtualDeadlineNanos = virtualDeadlineNanos;
        this.asrBps = asrBps;
        this.esrBps = esrBps;
        this.givenUp = givenUp;
        this.demoted = demoted;
    }

    FlowStatus(TrackedFlow flow) {
        this(
                flow.report(),
                flow.path,
                flow.rank,
                Math.round(flow.remainingBytes()),
                flow.arrivalNanos(),
                flow.virtualDeadlineNanos,
                flow.asrBps,
                Math.round(flow.esrBps),
                flow.givenUp,
                flow.demoted);
    }

    /** Empty while the flow is unscheduled: not planned yet, cut off, or past a link's limit. */
    public Optional<Path> path() {
        return Optional.ofNullable(path);
    }

    /** The expansion ratio that the flow is on course for; NaN while it is unscheduled. */
    public double expansionRatio() {
        return path == null ? Double.NaN : (double) path.rateBps() / Math.max(1, esrBps);
    }

    /** The latest report. */
    public FlowReport report() {
        return report;
    }

    public Rank rank() {
        return rank;
    }

    /** Whether the policy has found that the flow cannot meet its deadline. It is listed until its sender stops. */
    public boolean isGivenUp() {
        return givenUp;
    }

    /** See {@link Scheduler#demote}. */
    public boolean isDemoted() {
        return demoted;
    }

    /** An estimate, in wire bytes. */
    public long remainingBytes() {
        return remainingBytes;
    }

    public long arrivalNanos() {
        return arrivalNanos;
    }

    public long virtualDeadlineNanos() {
        return virtualDeadlineNanos;
    }

    public long asrBps() {
        return asrBps;
    }

    public long esrBps() {
        return esrBps;
    }

    /** The slots of one link's flows, whatever their shards, in the order of their virtual deadlines. */
    public static List<ScheduleSlot<FlowStatus>> queue(List<FlowStatus> flows, long rateBps, long nowNanos) {
        List<Demand> order = flows.stream()
                .sorted(Comparator.<FlowStatus, Boolean>comparing(flow -> flow.givenUp || flow.demoted)
                        .thenComparingLong(flow -> flow.virtualDeadlineNanos))
                .map(flow -> flow.new Demand())
                .collect(Collectors.toList());
        return VirtualDeadlineGenerator.inOrder(order, rateBps, nowNanos).stream()
                .map(slot -> slot.with(slot.flow().status()))
                .collect(Collectors.toList());
    }

    private final class Demand implements FlowDemand {
        FlowStatus status() {
            return FlowStatus.this;
        }

        @Override
        public double sizeBytes() {
            return (double) report.sizeBytes();
        }

        @Override
        public double remainingBytes() {
            return (double) remainingBytes;
        }

        @Override
        public long arrivalNanos() {
            return arrivalNanos;
        }
    }
}
