package org.merp.reproduce;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.SortedSample;

/** One scheme on one scenario, over the seeds. It has figures once the {@link TrialBatch} has run. */
final class Trial {
    private final List<TrialOutcome> outcomes = new ArrayList<>();

    void add(TrialOutcome nextSeed) {
        outcomes.add(nextSeed);
    }

    Measurement get(Metric metric) {
        return get(outcome -> outcome.value(metric), metric::format);
    }

    Measurement get(ToDoubleFunction<TrialOutcome> figure, DoubleFunction<String> format) {
        return new Measurement(outcomes.stream().mapToDouble(figure).toArray(), format);
    }

    /** This trial's metric over another's, seed by seed. */
    Measurement over(Trial baseline, Metric metric) {
        return get(metric).over(baseline.get(metric));
    }

    /** The flows that the controller demoted, in all seeds together. */
    long demoted() {
        return outcomes.stream().mapToLong(TrialOutcome::demoted).sum();
    }

    /** The flows of all seeds together. */
    SortedSample completionNanos() {
        return new SortedSample(outcomes.stream().flatMapToDouble(outcome -> Arrays.stream(outcome.completionNanos())));
    }
}
