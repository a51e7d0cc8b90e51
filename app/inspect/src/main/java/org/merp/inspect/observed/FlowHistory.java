package org.merp.inspect.observed;

import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.merp.core.flow.FlowReport;
import org.merp.inspect.observed.EndedFlow.Outcome;

/** The latest flows to have ended, and totals of all that have. */
public final class FlowHistory {
    public static final int MOST_FLOWS = 1000;

    private static final double[] RATIO_BOUNDS = {1.1, 1.25, 1.5, 2, 3, 5, 10, 20, 50, 100, Double.POSITIVE_INFINITY};

    private final Clock clock;
    private final Map<List<Object>, EndedFlow> latest = new LinkedHashMap<>();
    private final Map<Outcome, Long> outcomes = new EnumMap<>(Outcome.class);
    private final long[] ratiosUpTo = new long[RATIO_BOUNDS.length];
    private double ratioSum;

    FlowHistory(Clock clock) {
        this.clock = clock;
    }

    public List<EndedFlow> newestFirst() {
        List<EndedFlow> flows = new ArrayList<>(latest.values());
        Collections.reverse(flows);
        return flows;
    }

    public long count(Outcome outcome) {
        return outcomes.getOrDefault(outcome, 0L);
    }

    /** For each bound, how many final ratios were no greater. The last bound is infinite. */
    public SortedMap<Double, Long> ratiosUpTo() {
        SortedMap<Double, Long> counts = new TreeMap<>();
        for (int i = 0; i < RATIO_BOUNDS.length; i++) {
            counts.put(RATIO_BOUNDS[i], ratiosUpTo[i]);
        }
        return counts;
    }

    public double ratioSum() {
        return ratioSum;
    }

    /** A flow ends once, although a report that its FIN overtook can make it known again. */
    void add(ObservedFlow flow, Outcome outcome, long nowNanos) {
        EndedFlow ended = new EndedFlow(flow, outcome, nowNanos, clock.instant());
        if (latest.putIfAbsent(transferOf(flow.report), ended) != null) {
            return;
        }
        if (latest.size() > MOST_FLOWS) {
            latest.remove(latest.keySet().iterator().next());
        }
        outcomes.merge(outcome, 1L, Long::sum);
        double ratio = ended.expansionRatio();
        if (!Double.isNaN(ratio)) {
            ratioSum += ratio;
            for (int i = 0; i < RATIO_BOUNDS.length; i++) {
                ratiosUpTo[i] += ratio <= RATIO_BOUNDS[i] ? 1 : 0;
            }
        }
    }

    /** Gives a flow that reports after its end what was known of it. If it was taken for lost, it is unlisted. */
    void recall(ObservedFlow flow) {
        EndedFlow ended = latest.get(transferOf(flow.report));
        if (ended != null) {
            flow.name = ended.flow.name;
            flow.givenUp = ended.flow.givenUp;
            if (ended.outcome == Outcome.LOST) {
                latest.remove(transferOf(flow.report));
            }
        }
    }

    static List<Object> transferOf(FlowReport report) {
        return List.of(report.key(), report.transferId());
    }
}
