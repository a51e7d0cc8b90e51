package org.merp.inspect.observed;

import java.util.Optional;
import java.util.OptionalLong;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Path;

/** What has been seen of one flow. Only {@link FlowWatch} changes one, and it hands out copies. */
public final class ObservedFlow {
    final long number;
    final long arrivalNanos;
    String name = "";
    FlowReport report;
    long heardNanos;
    OptionalLong measuredBps = OptionalLong.empty();
    OptionalLong movedNanos = OptionalLong.empty();
    boolean demoted;
    boolean givenUp;

    /** The last that it was planned on; null if it has had none. */
    Path path;

    /** Null in a copy. */
    final ProgressMeter progress;

    /** When {@link RateAudit} next asks whether it is too slow. */
    long auditNanos;

    ObservedFlow(long number, FlowReport first, long nowNanos) {
        this.number = number;
        arrivalNanos = nowNanos - first.ageNanos();
        report = first;
        heardNanos = nowNanos;
        progress = new ProgressMeter(first);
    }

    ObservedFlow(ObservedFlow live) {
        number = live.number;
        arrivalNanos = live.arrivalNanos;
        name = live.name;
        report = live.report;
        heardNanos = live.heardNanos;
        measuredBps = live.measuredBps;
        movedNanos = live.movedNanos;
        demoted = live.demoted;
        givenUp = live.givenUp;
        path = live.path;
        progress = null;
    }

    /** From its SYN; empty if that was not seen. */
    public String name() {
        return name;
    }

    /** The latest. */
    public FlowReport report() {
        return report;
    }

    public long arrivalNanos() {
        return arrivalNanos;
    }

    /** When its latest report came. */
    public long heardNanos() {
        return heardNanos;
    }

    /** As of its latest report; empty until its second. */
    public OptionalLong measuredBps() {
        return measuredBps;
    }

    /** When it was last given another path. */
    public OptionalLong movedNanos() {
        return movedNanos;
    }

    public boolean isDemoted() {
        return demoted;
    }

    /** The last that it was planned on, which may have broken since. */
    public Optional<Path> lastPath() {
        return Optional.ofNullable(path);
    }

    /** As another shard has described it, with its times on this one's clock. */
    public static ObservedFlow described(
            String name,
            FlowReport report,
            long arrivalNanos,
            long heardNanos,
            OptionalLong measuredBps,
            OptionalLong movedNanos,
            boolean demoted) {
        ObservedFlow flow = new ObservedFlow(0, report, arrivalNanos + report.ageNanos());
        flow.name = name;
        flow.heardNanos = heardNanos;
        flow.measuredBps = measuredBps;
        flow.movedNanos = movedNanos;
        flow.demoted = demoted;
        return flow;
    }
}
