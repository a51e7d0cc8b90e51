package org.merp.experiment.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.merp.experiment.scenario.Setting;
import org.merp.text.QuantityText;
import org.merp.text.UnitParser;

/** The results of a scenario's points, in their order: by workload, and within it by rising load. */
public record SweepResults(List<Results> points) {
    /** A load is sustained if this much of what is offered arrives meanwhile. */
    public static final double SUSTAINED_SHARE = 0.95;

    public SweepResults {
        points = List.copyOf(points);
    }

    /** The points by the name of their workload: a formula, or a file without its folder where that is enough. */
    public Map<String, List<Results>> byWorkload() {
        Map<String, List<Results>> byPath = new LinkedHashMap<>();
        points.forEach(point -> byPath.computeIfAbsent(
                        point.settings().getOrDefault(Setting.WORKLOAD.key(), ""), any -> new ArrayList<>())
                .add(point));
        Map<String, List<Results>> byName = new LinkedHashMap<>();
        byPath.forEach((path, results) -> byName.put(path.substring(path.lastIndexOf('/') + 1), results));
        return byName.size() == byPath.size() ? byName : byPath;
    }

    /** What tells a point from the others, as in {@code websearch.txt, load 0.8}. */
    public String label(Results point) {
        Map<String, List<Results>> workloads = byWorkload();
        List<String> parts = new ArrayList<>();
        workloads.forEach((name, results) -> {
            if (workloads.size() > 1
                    && results.stream().anyMatch(other -> other.settings().equals(point.settings()))) {
                parts.add(name);
            }
        });
        load(point).ifPresent(load -> parts.add("load " + QuantityText.trimmed(load)));
        return String.join(", ", parts);
    }

    /** Empty for traffic that has none. */
    public static OptionalDouble load(Results point) {
        String load = point.settings().getOrDefault(Setting.LOAD.key(), "");
        return UnitParser.isNumber(load) ? OptionalDouble.of(Double.parseDouble(load)) : OptionalDouble.empty();
    }

    /** The highest load of one workload's points that a scheme sustains, with all below it; empty if there is none. */
    public static OptionalDouble sustainedLoad(List<Results> loads, String scheme) {
        return loads.stream()
                .takeWhile(
                        point -> point.estimate(scheme, Metric.DELIVERED_SHARE).median() >= SUSTAINED_SHARE)
                .flatMapToDouble(point -> load(point).stream())
                .max();
    }
}
