package org.merp.experiment.result;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.merp.experiment.workload.StartOrder;

/**
 * The completion times of groups of flows, each from the first start to the last end. A group that reaches into the
 * warm-up is left out.
 *
 * @param nanos of the groups whose flows all finished
 */
public record GroupTimes(int groups, SortedSample nanos) {
    /** Of the flows that name one coflow. */
    public static GroupTimes ofCoflows(List<FlowResult> flows) {
        return of(flows.stream()
                .filter(flow -> !flow.flow().coflow().isEmpty())
                .collect(Collectors.groupingBy(flow -> flow.flow().coflow()))
                .values());
    }

    /** A job is all the flows that are joined by waiting for each other or by sharing coflows. */
    public static GroupTimes ofJobs(List<FlowResult> flows) {
        IntFunction<List<Integer>> after =
                StartOrder.awaitedPlaces(flows.stream().map(FlowResult::flow).toList());
        int[] roots = IntStream.range(0, flows.size()).toArray();
        Map<String, Integer> firstByCoflow = new HashMap<>();
        BitSet inJob = new BitSet();
        for (int flow = 0; flow < roots.length; flow++) {
            List<Integer> joined = new ArrayList<>(after.apply(flow));
            String coflow = flows.get(flow).flow().coflow();
            if (!coflow.isEmpty()) {
                firstByCoflow.putIfAbsent(coflow, flow);
                joined.add(firstByCoflow.get(coflow));
            }
            for (int other : joined) {
                roots[root(roots, flow)] = root(roots, other);
                inJob.set(flow);
                inJob.set(other);
            }
        }
        return of(inJob.stream()
                .boxed()
                .collect(Collectors.groupingBy(
                        flow -> root(roots, flow), Collectors.mapping(flows::get, Collectors.toList())))
                .values());
    }

    private static int root(int[] roots, int flow) {
        int at = flow;
        while (roots[at] != at) {
            roots[at] = roots[roots[at]];
            at = roots[at];
        }
        return at;
    }

    private static GroupTimes of(Collection<List<FlowResult>> all) {
        List<List<FlowResult>> groups = all.stream()
                .filter(group -> group.stream().noneMatch(FlowResult::warmUp))
                .toList();
        return new GroupTimes(
                groups.size(),
                new SortedSample(groups.stream()
                        .filter(group -> group.stream().allMatch(FlowResult::isFinished))
                        .mapToDouble(GroupTimes::spanNanos)));
    }

    private static double spanNanos(List<FlowResult> group) {
        long firstNanos =
                group.stream().mapToLong(flow -> flow.flow().startNanos()).min().orElseThrow();
        return (double) (group.stream().mapToLong(FlowResult::endNanos).max().orElseThrow() - firstNanos);
    }
}
