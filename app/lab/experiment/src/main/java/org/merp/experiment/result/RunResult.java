package org.merp.experiment.result;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;

/** What one scheme did with one seed's trace. */
public final class RunResult {
    /** The completion time of a flow that did not finish. */
    public static final long UNFINISHED = -1;

    /** The completion time of a flow that its scheme gave up, since it could not meet its deadline. */
    public static final long GIVEN_UP = -2;

    /** The counter of those flows. Their rows look like unfinished ones, so it is what tells the two apart. */
    public static final String GIVEN_UP_COUNTER = "flows_given_up";

    private final String scheme;
    private final long seed;
    private final List<FlowResult> flows;
    private final Map<String, Long> counters;
    private final Optional<LinkTimeline> timeline;
    private final Map<Metric, Double> statistics = new EnumMap<>(Metric.class);

    /**
     * Works out the run's statistics.
     *
     * @param counters by names such as {@code packets_dropped}
     */
    public RunResult(
            String scheme,
            long seed,
            List<FlowResult> flows,
            Map<String, Long> counters,
            Optional<LinkTimeline> timeline) {
        this.scheme = scheme;
        this.seed = seed;
        this.flows = List.copyOf(flows);
        this.counters = Collections.unmodifiableMap(new TreeMap<>(counters));
        this.timeline = timeline;
        RunStatistics tally = RunStatistics.of(flows, counters.getOrDefault(GIVEN_UP_COUNTER, 0L));
        for (Metric metric : Metric.values()) {
            statistics.put(metric, metric.of(tally));
        }
    }

    /**
     * The result of running a scenario's trace.
     *
     * @param fctNanos each flow's completion time, rounded up, {@link #UNFINISHED} or {@link #GIVEN_UP}; in order
     */
    public static RunResult of(
            Scenario scenario,
            String scheme,
            long seed,
            List<Flow> flows,
            long[] fctNanos,
            Map<String, Long> counters,
            Optional<LinkTimeline> timeline) {
        if (fctNanos.length != flows.size()) {
            throw new IllegalArgumentException(fctNanos.length + " completion times for " + flows.size() + " flows");
        }
        List<FlowResult> results = new ArrayList<>(flows.size());
        Map<String, Long> counted = new TreeMap<>(counters);
        for (int i = 0; i < fctNanos.length; i++) {
            Flow flow = flows.get(i);
            if (fctNanos[i] == GIVEN_UP) {
                if (flow.deadlineNanos().isEmpty()) {
                    throw new IllegalArgumentException("flow " + flow.id() + " has no deadline, but was given up");
                }
                counted.merge(GIVEN_UP_COUNTER, 1L, Long::sum);
            }
            results.add(
                    fctNanos[i] == UNFINISHED || fctNanos[i] == GIVEN_UP
                            ? FlowResult.unfinished(flow)
                            : FlowResult.finished(flow, fctNanos[i], scenario.aloneNanos(flow)));
        }
        return new RunResult(scheme, seed, results, counted, timeline);
    }

    public String scheme() {
        return scheme;
    }

    public long seed() {
        return seed;
    }

    /** In the order of the trace. */
    public List<FlowResult> flows() {
        return flows;
    }

    /** In order of name. */
    public Map<String, Long> counters() {
        return counters;
    }

    public Optional<LinkTimeline> timeline() {
        return timeline;
    }

    /** NaN if the run has no flow that the metric counts. */
    public double value(Metric metric) {
        return statistics.get(metric);
    }
}
