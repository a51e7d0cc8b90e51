package org.merp.experiment.result;

import java.util.List;
import org.merp.core.flow.ExpansionRatio;
import org.merp.core.network.Link;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.topology.EvenSpread;
import org.merp.experiment.workload.Flow;

/**
 * The link and the stretch of time that a run should record, chosen from the trace alone so that every scheme records
 * the same.
 */
public record TimelineChoice(Link link, long fromNanos, long binNanos) {
    /** The number of bins that are recorded. */
    public static final int BINS = 300;

    /** Room after the busy period, for a scheme that leaves the link idle and so takes longer. */
    private static final double STRETCH = 1.3;

    /**
     * The link that the trace loads most under even spreading, during its longest busy period: the longest time for
     * which it would never fall idle if it were the only bottleneck.
     *
     * @param flows in order of start
     */
    public static TimelineChoice busiest(Scenario scenario, List<Flow> flows) {
        EvenSpread spread = new EvenSpread(scenario.network());
        flows.forEach(flow -> spread.add(flow.src(), flow.dst(), wireBytes(scenario, flow)));
        Link link = spread.busiest().getKey();
        long busyFromNanos = 0;
        double busyUntilNanos = -1;
        long fromNanos = 0;
        double longestNanos = 0;
        for (Flow flow : flows) {
            double share = spread.share(flow.src(), flow.dst(), link);
            if (share == 0) {
                continue;
            }
            if (flow.startNanos() > busyUntilNanos) {
                busyFromNanos = flow.startNanos();
                busyUntilNanos = (double) busyFromNanos;
            }
            busyUntilNanos += link.transmitNanos(share * wireBytes(scenario, flow));
            double lengthNanos =
                    Math.max(busyUntilNanos, flow.startNanos() + scenario.aloneNanos(flow)) - busyFromNanos;
            if (lengthNanos > longestNanos) {
                longestNanos = lengthNanos;
                fromNanos = busyFromNanos;
            }
        }
        longestNanos = Math.min(longestNanos, (scenario.untilNanos().orElse(Long.MAX_VALUE) - fromNanos) / STRETCH);
        double binNanos = Math.max(longestNanos * STRETCH / BINS, link.transmitNanos(Flow.PACKET_BYTES));
        return new TimelineChoice(link, fromNanos, (long) Math.ceil(binNanos));
    }

    /** The end of the last bin. */
    public long untilNanos() {
        return fromNanos + BINS * binNanos;
    }

    /** A fresh recorder, for one run. */
    public TimelineRecorder recorder() {
        return new TimelineRecorder(this);
    }

    private static double wireBytes(Scenario scenario, Flow flow) {
        return (double) ExpansionRatio.wireBytes(flow.sizeBytes(), Flow.PACKET_BYTES, scenario.nominalHeaderBytes());
    }
}
