package org.merp.inspect;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.flow.Rank;
import org.merp.core.network.Link;
import org.merp.core.network.Path;
import org.merp.core.scheduler.FlowStatus;
import org.merp.inspect.observed.ObservedFlow;

/** One flow on its way from its shard to the node that answers a query. Its times count from the present. */
final class SharedFlow {
    public int[] key;
    public int transferId;
    public String name;
    public String source;
    public String destination;
    public long sizeBytes;
    public long reportedBytes;
    public long reportedAgeNanos;
    public long deadlineNanos;
    public long arrivalNanos;
    public long heardNanos;
    public Long measuredBps;
    public Long movedNanos;
    public boolean demoted;

    // Of its plan. The rank is null if it has none.
    public Rank rank;
    public List<Long> links;
    public long remainingBytes;
    public long virtualDeadlineNanos;
    public long asrBps;
    public long esrBps;
    public boolean givenUp;

    static SharedFlow of(ShownFlow shown, long nowNanos) {
        SharedFlow flow = new SharedFlow();
        FlowReport report = shown.report();
        FlowKey key = report.key();
        flow.key = new int[] {key.sourceIp(), key.destinationIp(), key.sourcePort(), key.destinationPort()};
        flow.transferId = report.transferId();
        flow.name = shown.seen.name();
        flow.source = report.source();
        flow.destination = report.destination();
        flow.sizeBytes = report.sizeBytes();
        flow.reportedBytes = report.remainingBytes();
        flow.reportedAgeNanos = report.ageNanos();
        flow.deadlineNanos = report.deadlineNanos();
        flow.arrivalNanos = shown.seen.arrivalNanos() - nowNanos;
        flow.heardNanos = shown.seen.heardNanos() - nowNanos;
        shown.seen.measuredBps().ifPresent(rateBps -> flow.measuredBps = rateBps);
        shown.seen.movedNanos().ifPresent(atNanos -> flow.movedNanos = atNanos - nowNanos);
        flow.demoted = shown.seen.isDemoted();
        if (shown.plan != null) {
            flow.rank = shown.plan.rank();
            flow.links = shown.links().stream().map(Link::id).collect(Collectors.toList());
            flow.remainingBytes = shown.plan.remainingBytes();
            flow.virtualDeadlineNanos = shown.plan.virtualDeadlineNanos() - nowNanos;
            flow.asrBps = shown.plan.asrBps();
            flow.esrBps = shown.plan.esrBps();
            flow.givenUp = shown.plan.isGivenUp();
        }
        return flow;
    }

    /** A path with a link that this node does not know yet is left out. */
    ShownFlow shown(Map<Long, Link> linkById, long idleNanos, long nowNanos) {
        FlowReport report = new FlowReport(
                        new FlowKey(key[0], key[1], key[2], key[3]),
                        transferId,
                        source,
                        destination,
                        sizeBytes,
                        reportedBytes,
                        reportedAgeNanos)
                .withDeadlineNanos(deadlineNanos);
        ObservedFlow seen = ObservedFlow.described(
                name,
                report,
                nowNanos + arrivalNanos,
                nowNanos + heardNanos,
                measuredBps == null ? OptionalLong.empty() : OptionalLong.of(measuredBps),
                movedNanos == null ? OptionalLong.empty() : OptionalLong.of(nowNanos + movedNanos),
                demoted);
        if (rank == null) {
            return new ShownFlow(seen, null, -heardNanos > idleNanos);
        }
        Path path = links.isEmpty() || !linkById.keySet().containsAll(links)
                ? null
                : new Path(links.stream().map(linkById::get).collect(Collectors.toList()));
        FlowStatus plan = new FlowStatus(
                report,
                path,
                rank,
                remainingBytes,
                nowNanos + arrivalNanos,
                nowNanos + virtualDeadlineNanos,
                asrBps,
                esrBps,
                givenUp,
                demoted);
        return new ShownFlow(seen, plan, false);
    }
}
