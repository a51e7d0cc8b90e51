package org.merp.experiment.result;

import java.util.List;
import java.util.Map;

/** A run's flows, sorted and counted once for all the metrics. The samples hold only flows that finished. */
record RunStatistics(
        SortedSample times,
        SortedSample ratios,
        SortedSample timesWithoutDeadline,
        SortedSample ratiosWithoutDeadline,
        int flows,
        int deadlines,
        long met,
        long givenUp,
        long endless,
        NetworkUse network,
        GroupTimes coflows,
        GroupTimes jobs) {
    static RunStatistics of(List<FlowResult> all, List<FlowResult> flows, Map<String, Long> counters) {
        List<FlowResult> withoutDeadline =
                flows.stream().filter(flow -> flow.met().isEmpty()).toList();
        int deadlines = flows.size() - withoutDeadline.size();
        SortedSample times = SortedSample.completionNanos(flows);
        SortedSample ratios = SortedSample.expansionRatios(flows);
        return new RunStatistics(
                times,
                ratios,
                deadlines == 0 ? times : SortedSample.completionNanos(withoutDeadline),
                deadlines == 0 ? ratios : SortedSample.expansionRatios(withoutDeadline),
                flows.size(),
                deadlines,
                flows.stream().filter(flow -> flow.met().orElse(false)).count(),
                counters.getOrDefault(RunResult.GIVEN_UP_COUNTER, 0L),
                flows.stream()
                        .filter(flow -> flow.flow().isEndless() && flow.met().isEmpty())
                        .count(),
                new NetworkUse(flows, counters),
                GroupTimes.ofCoflows(all),
                GroupTimes.ofJobs(all));
    }
}
