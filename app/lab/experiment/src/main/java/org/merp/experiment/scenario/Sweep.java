package org.merp.experiment.scenario;

import java.util.ArrayList;
import java.util.List;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.workload.Collective;

/** Splits settings that have several workloads or loads into one for each pair. */
final class Sweep {
    private Sweep() {}

    /** Empty if they have one of each. Loads come in rising order within each workload. */
    static List<Scenario> points(ScenarioBuilder given) {
        boolean listed = !given.flows.isEmpty() || given.flowsFile.isPresent();
        if (listed || given.workloads.size() * given.loads.size() == 1) {
            return List.of();
        }
        InputLimits.check(
                (double) given.workloads.size() * given.loads.size(), InputLimits.SWEEP_POINTS, "points in the sweep");
        boolean anyFile = !given.workloads.stream().allMatch(Traffic::isNamed);
        boolean anyLoaded = !given.workloads.stream().allMatch(Collective::isNamedBy);
        List<Scenario> points = new ArrayList<>();
        for (String workload : given.workloads) {
            boolean loaded = !Collective.isNamedBy(workload) && given.arrivals == Arrivals.POISSON;
            for (double load : given.loads.stream()
                    .sorted()
                    .limit(loaded ? Long.MAX_VALUE : 1)
                    .toList()) {
                ScenarioBuilder point = new ScenarioBuilder(given);
                point.workloads = List.of(workload);
                point.loads = List.of(load);
                point.read = given.read;
                // A setting that serves another point is no mistake.
                if (anyFile && Traffic.isNamed(workload)) {
                    Traffic.READING.forEach(point.origins::remove);
                }
                if (anyLoaded && Collective.isNamedBy(workload)) {
                    Traffic.NOT_FOR_COLLECTIVES.forEach(point.origins::remove);
                    point.warmUp = 0;
                }
                points.add(new Scenario(point));
            }
        }
        double flows = points.stream()
                .mapToDouble(point -> Double.parseDouble(point.settings().get(Setting.COUNT.key())))
                .sum();
        InputLimits.check(
                flows * given.seeds.size(), InputLimits.FLOWS_OVER_ALL_SEEDS, "flows over all seeds and points");
        return points;
    }
}
