package org.merp.experiment.result;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.merp.experiment.scenario.Scenario;

/**
 * An experiment's runs: one for each scheme and seed.
 *
 * @param name a title; may be empty
 * @param description may be empty
 * @param settings as {@link Scenario#settings} gives them
 * @param notes sentences that a reader needs, such as how the workload was read
 */
public record Results(
        String name,
        String description,
        Platform platform,
        Map<String, String> settings,
        List<String> notes,
        List<RunResult> runs) {
    public Results {
        settings = Collections.unmodifiableMap(new LinkedHashMap<>(settings));
        notes = List.copyOf(notes);
        runs = List.copyOf(runs);
    }

    /**
     * Schemes are shown in the order in which they first appear among the runs.
     *
     * @param scenario as it was run, with the runner's own choice of rate, delay and schemes set in it
     */
    public static Results of(Scenario scenario, Platform platform, List<RunResult> runs) {
        return new Results(
                scenario.name(), scenario.description(), platform, scenario.settings(), scenario.notes(), runs);
    }

    /** These results with one more sentence for their reader. */
    public Results withNote(String note) {
        return new Results(
                name,
                description,
                platform,
                settings,
                Stream.concat(notes.stream(), Stream.of(note)).toList(),
                runs);
    }

    public List<String> schemes() {
        return runs.stream().map(RunResult::scheme).distinct().toList();
    }

    public List<Long> seeds() {
        return runs.stream().map(RunResult::seed).distinct().toList();
    }

    /** Whether any run has a value of the metric above zero. */
    public boolean has(Metric metric) {
        return runs.stream().anyMatch(run -> run.value(metric) > 0);
    }

    /** One scheme's runs. */
    public List<RunResult> runsOf(String scheme) {
        return runs.stream().filter(run -> run.scheme().equals(scheme)).toList();
    }

    /** One seed's runs. */
    public List<RunResult> runsWith(long seed) {
        return runs.stream().filter(run -> run.seed() == seed).toList();
    }

    /** A scheme's metric over the seeds. */
    public SeedEstimate estimate(String scheme, Metric metric) {
        return SeedEstimate.of(
                runsOf(scheme).stream().mapToDouble(run -> run.value(metric)).toArray());
    }

    /** A scheme's metric divided by a baseline's on the same trace, over the seeds. */
    public SeedEstimate ratio(String scheme, String baseline, Metric metric) {
        return SeedEstimate.of(runsOf(scheme).stream()
                .flatMapToDouble(run -> runsOf(baseline).stream()
                        .filter(other -> other.seed() == run.seed())
                        .mapToDouble(other -> run.value(metric) / other.value(metric)))
                .toArray());
    }
}
