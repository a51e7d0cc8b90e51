package org.merp.experiment.result;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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
    private final List<FlowResult> measured;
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
        measured = this.flows.stream().anyMatch(FlowResult::warmUp)
                ? this.flows.stream().filter(flow -> !flow.warmUp()).toList()
                : this.flows;
        RunStatistics tally = RunStatistics.of(this.flows, measured, counters);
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
        return of(scenario, scheme, seed, flows, fctNanos, new long[fctNanos.length], counters, timeline);
    }

    /** The same, with what arrived of each flow. The flows are in the trace's order, each with its real start. */
    static RunResult of(
            Scenario scenario,
            String scheme,
            long seed,
            List<Flow> flows,
            long[] fctNanos,
            long[] deliveredBytes,
            Map<String, Long> counters,
            Optional<LinkTimeline> timeline) {
        if (fctNanos.length != flows.size()) {
            throw new IllegalArgumentException(fctNanos.length + " completion times for " + flows.size() + " flows");
        }
        List<FlowResult> results = new ArrayList<>(flows.size());
        Map<String, Long> counted = new TreeMap<>(counters);
        for (int i = 0; i < fctNanos.length; i++) {
            Flow flow = flows.get(i);
            boolean warmUp = i < scenario.warmUpFlows(flows.size());
            if (fctNanos[i] == GIVEN_UP) {
                if (flow.deadlineNanos().isEmpty()) {
                    throw new IllegalArgumentException("flow " + flow.id() + " has no deadline, but was given up");
                }
                counted.merge(GIVEN_UP_COUNTER, warmUp ? 0L : 1L, Long::sum);
            }
            FlowResult result = fctNanos[i] == UNFINISHED || fctNanos[i] == GIVEN_UP
                    ? FlowResult.unfinished(flow)
                    : FlowResult.finished(flow, fctNanos[i], scenario.aloneNanos(flow));
            results.add(result.with(deliveredBytes[i], warmUp));
        }
        if (flows.stream().allMatch(flow -> flow.after().isEmpty())) {
            return new RunResult(scheme, seed, results, counted, timeline);
        }
        List<FlowResult> ordered = results.stream()
                .sorted(Comparator.comparingLong(result -> result.flow().startNanos()))
                .toList();
        return new RunResult(
                scheme,
                seed,
                ordered,
                counted,
                timeline.map(lanes -> lanes.renumbered(flow -> ordered.indexOf(results.get(flow)))));
    }

    public String scheme() {
        return scheme;
    }

    public long seed() {
        return seed;
    }

    /** In order of start. */
    public List<FlowResult> flows() {
        return flows;
    }

    /** Those that are not of the warm-up. */
    public List<FlowResult> measured() {
        return measured;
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
