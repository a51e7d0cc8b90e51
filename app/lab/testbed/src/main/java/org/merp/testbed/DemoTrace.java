package org.merp.testbed;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.merp.core.flow.ExpansionRatio;
import org.merp.core.network.Link;
import org.merp.core.network.Path;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.InputException;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;
import org.merp.text.QuantityText;
import org.merp.transport.wire.HeaderCodec;

/**
 * As much of a workload as the testbed can replay under both schemes in three minutes.
 *
 * @param caveat a sentence for the user, if that is too little to judge by
 */
public record DemoTrace(Scenario scenario, Optional<String> caveat) {
    private static final long LAST_START_NANOS = 45_000_000_000L;
    private static final long LAST_END_NANOS = 55_000_000_000L;
    private static final int ENOUGH_FLOWS = 500;

    /** How much later both may be while there are not yet enough flows. */
    private static final long GRACE_NANOS = 12_000_000_000L;

    /** On the kernel's switch a run ends sooner after its last start, so flows may start for this much longer. */
    private static final long KERNEL_EXTRA_NANOS = 17_000_000_000L;

    /** The paper's, or for the kernel's switch one of which 5,000 flows fit. */
    public static String defaultWorkload(SwitchKind kind) {
        return kind == SwitchKind.LINUX ? "pareto:2:100KB" : "pareto:2:150KB";
    }

    /** What the user should know of the traffic on this kind of switch. */
    public static Optional<String> explanation(SwitchKind kind) {
        return Optional.of("all flows go to h1, since one machine cannot play hosts that fill more links at this rate")
                .filter(any -> kind == SwitchKind.LINUX);
    }

    /**
     * Two cores can play hosts that fill one link of 100 Mbit/s, and no more. So on the kernel's switch all flows go to
     * one host.
     */
    private static Scenario traffic(Scenario asked, SwitchKind kind) {
        return kind == SwitchKind.LINUX
                ? asked.toBuilder().destinations(List.of("h1")).build()
                : asked;
    }

    /** Picks the rate, and keeps the flows before the first that starts too late or would keep a link busy too long. */
    public static DemoTrace of(Scenario asked, SwitchKind kind) {
        Scenario fitted = ScenarioFitter.fit(traffic(asked, kind), kind);
        long extraNanos = kind == SwitchKind.LINUX ? KERNEL_EXTRA_NANOS : 0;
        long seed = fitted.seeds().get(0);
        List<Flow> sample = fitted.flows(seed);
        double meanBytes = sample.stream().mapToLong(Flow::sizeBytes).average().orElseThrow();
        double meanGapNanos = (double) sample.get(sample.size() - 1).startNanos() / sample.size();
        long plenty = Math.min(ScenarioFitter.MOST_FLOWS, 10 + Math.round(2 * LAST_START_NANOS / meanGapNanos));
        int count =
                countThatFits(fitted, fitted.toBuilder().count(plenty).build().flows(seed), extraNanos);
        String why = "flows of this workload, whose mean is about " + QuantityText.size(meanBytes)
                + ", fit in the demo's three minutes at " + QuantityText.exactRate(fitted.rateBps()) + "bit/s";
        String advice = "use 'merp sim', or 'merp testbed --count N' and more time";
        if (count == 0) {
            throw new InputException("no " + why + "; " + advice);
        }
        return new DemoTrace(
                fitted.toBuilder().count(count).build(),
                count >= ENOUGH_FLOWS
                        ? Optional.empty()
                        : Optional.of("Only " + count + " " + why + ". That is too few to compare the schemes by; "
                                + advice + "."));
    }

    private static int countThatFits(Scenario scenario, List<Flow> flows, long extraNanos) {
        Map<Link, Double> busyUntilNanos = new HashMap<>();
        for (int count = 0; count < flows.size(); count++) {
            Flow flow = flows.get(count);
            long wireBytes = ExpansionRatio.wireBytes(flow.sizeBytes(), Flow.PACKET_BYTES, HeaderCodec.WIRE_BYTES);
            long graceNanos = Math.max(extraNanos, count < ENOUGH_FLOWS ? GRACE_NANOS : 0);
            Path path = scenario.network().shortestPaths(flow.src(), flow.dst()).get(0);
            for (Link link : path.links()) {
                double fromNanos = Math.max(busyUntilNanos.getOrDefault(link, 0.0), (double) flow.startNanos());
                busyUntilNanos.put(link, fromNanos + link.transmitNanos((double) wireBytes));
                if (flow.startNanos() > LAST_START_NANOS + graceNanos
                        || busyUntilNanos.get(link) > LAST_END_NANOS + graceNanos) {
                    return count;
                }
            }
        }
        return flows.size();
    }
}
