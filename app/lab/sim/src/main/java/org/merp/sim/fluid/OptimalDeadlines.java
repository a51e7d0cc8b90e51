package org.merp.sim.fluid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.merp.core.deadline.DeadlineDemand;
import org.merp.core.deadline.MooreHodgson;
import org.merp.core.flow.ExpansionRatio;
import org.merp.core.network.Link;
import org.merp.core.route.Ecmp;
import org.merp.experiment.InputException;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.result.TimelineChoice;
import org.merp.experiment.result.TimelineRecorder;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.SimFlow;
import org.merp.text.UserText;

/**
 * The most deadlines that can be met by flows that arrive together and all cross one link, which each can fill. They
 * are sent as fluids, one at a time, in Moore-Hodgson order, and those that it discards are given up. Flows without
 * deadlines follow.
 */
public final class OptimalDeadlines {
    private static final String SCOPE = "optimal is known only for flows that arrive together on one link, but ";

    private OptimalDeadlines() {}

    /** A flow whose deadline is brought forward by the latency of its path. */
    private record Job(int index, List<Link> links, double sizeBytes, long arrivalNanos, long deadlineNanos)
            implements DeadlineDemand {
        @Override
        public double remainingBytes() {
            return sizeBytes;
        }
    }

    /** Refuses a trace for which this schedule would not be the best. */
    public static void check(Scenario scenario, List<Flow> flows) {
        if (!scenario.failures().isEmpty()) {
            throw new InputException(SCOPE + "this scenario fails a link");
        }
        if (scenario.untilNanos().isPresent()
                || flows.stream().anyMatch(flow -> !flow.after().isEmpty())) {
            throw new InputException(SCOPE + "here the run is stopped early or flows wait for others");
        }
        Flow first = flows.get(0);
        Set<Link> shared = new HashSet<>(links(scenario, first, 0));
        for (int i = 1; i < flows.size(); i++) {
            Flow flow = flows.get(i);
            if (flow.startNanos() != first.startNanos()) {
                throw new InputException(SCOPE + "flow " + UserText.quote(flow.id()) + " starts after "
                        + UserText.quote(first.id()) + "; generated flows need --arrivals together");
            }
            shared.retainAll(links(scenario, flow, i));
            if (shared.isEmpty()) {
                throw new InputException(SCOPE + "no link carries both flow " + UserText.quote(flow.id())
                        + " and all those before it; generated flows need one host in --destinations");
            }
        }
        long sharedBps = shared.stream().mapToLong(Link::rateBps).min().orElseThrow();
        for (Flow flow : flows) {
            if (rateBps(scenario, flow) < sharedBps) {
                throw new InputException(SCOPE + "flow " + UserText.quote(flow.id())
                        + " also crosses a slower link, and so cannot fill the one that they share");
            }
        }
    }

    /** Runs a trace that has passed {@link #check}. */
    public static RunResult run(String scheme, Scenario scenario, List<Flow> flows, long seed) {
        List<Job> jobs = new ArrayList<>();
        for (Flow flow : flows) {
            jobs.add(job(scenario, flow, jobs.size()));
        }
        TimelineChoice watch = TimelineChoice.busiest(scenario, flows);
        TimelineRecorder recorder = watch.recorder();
        long startNanos = flows.get(0).startNanos();
        long[] fctNanos = new long[flows.size()];
        Arrays.fill(fctNanos, RunResult.GIVEN_UP);
        long rateBps = rateBps(scenario, flows.get(0));
        double sentBytes = 0;
        for (Job job : MooreHodgson.schedule(jobs, rateBps, startNanos).order()) {
            long turnNanos = startNanos + sendingNanos(rateBps, sentBytes);
            sentBytes += job.sizeBytes();
            long endNanos = sendingNanos(rateBps, sentBytes);
            fctNanos[job.index()] = endNanos + latencyNanos(scenario, flows.get(job.index()));
            if (job.links().contains(watch.link())) {
                recorder.add(job.index(), turnNanos, Math.max(turnNanos + 1, startNanos + endNanos), job.sizeBytes());
            }
        }
        return RunResult.of(scenario, scheme, seed, flows, fctNanos, Map.of(), Optional.of(recorder.timeline()));
    }

    private static Job job(Scenario scenario, Flow flow, int index) {
        long deadlineNanos = flow.deadlineNanos().isEmpty()
                ? DeadlineDemand.NO_DEADLINE
                : flow.startNanos() + flow.deadlineNanos().getAsLong() - latencyNanos(scenario, flow);
        return new Job(
                index, links(scenario, flow, index), wireBytes(scenario, flow), flow.startNanos(), deadlineNanos);
    }

    private static List<Link> links(Scenario scenario, Flow flow, int index) {
        SimFlow keyed = new SimFlow(index, flow.src(), flow.dst(), flow.sizeBytes(), flow.startNanos(), 0);
        return Ecmp.path(scenario.network(), flow.src(), flow.dst(), keyed.key)
                .orElseThrow()
                .links();
    }

    /** What the flow's time alone adds to its time on one link. */
    private static long latencyNanos(Scenario scenario, Flow flow) {
        return (long) Math.ceil(scenario.aloneNanos(flow) - wireBytes(scenario, flow) * 8e9 / rateBps(scenario, flow));
    }

    private static long rateBps(Scenario scenario, Flow flow) {
        return scenario.pathRateBps(flow.src(), flow.dst());
    }

    private static long sendingNanos(long rateBps, double bytes) {
        return (long) Math.ceil(bytes * 8e9 / rateBps);
    }

    private static double wireBytes(Scenario scenario, Flow flow) {
        return (double) ExpansionRatio.wireBytes(flow.sizeBytes(), Flow.PACKET_BYTES, scenario.nominalHeaderBytes());
    }
}
