package org.merp.experiment.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.result.SeedEstimate;

/** {@code summary.json}: the settings, each scheme's statistics over the seeds, and each run's own. */
final class SummaryJson {
    static final String FORMAT = "merp-summary";

    private SummaryJson() {}

    static ObjectNode of(Results results) {
        ObjectNode root = JsonFile.begin(FORMAT)
                .put("name", results.name())
                .put("description", results.description())
                .put("platform", results.platform().title());
        results.settings().forEach(root.putObject("settings")::put);
        results.notes().forEach(root.putArray("notes")::add);
        results.seeds().forEach(root.putArray("seeds")::add);
        ObjectNode schemes = root.putObject("schemes");
        for (String scheme : results.schemes()) {
            ObjectNode metrics = schemes.putObject(scheme);
            for (Metric metric : Metric.values()) {
                SeedEstimate estimate = results.estimate(scheme, metric);
                metrics.putObject(metric.key())
                        .put("median", figure(metric, estimate.median()))
                        .put("mean", figure(metric, estimate.mean()))
                        .put("ci95_low", figure(metric, estimate.low()))
                        .put("ci95_high", figure(metric, estimate.high()))
                        .put("min", figure(metric, estimate.min()))
                        .put("max", figure(metric, estimate.max()));
            }
        }
        ArrayNode runs = root.putArray("runs");
        for (RunResult run : results.runs()) {
            ObjectNode node = runs.addObject()
                    .put("scheme", run.scheme())
                    .put("seed", run.seed())
                    .put("flows", run.flows().size());
            for (Metric metric : Metric.values()) {
                node.put(metric.key(), figure(metric, run.value(metric)));
            }
            run.counters().forEach(node.putObject("counters")::put);
        }
        return root;
    }

    /** Null where there is no value. */
    private static BigDecimal figure(Metric metric, double value) {
        if (Double.isNaN(value)) {
            return null;
        }
        return BigDecimal.valueOf(value)
                .round(new MathContext(12))
                .movePointLeft(metric.isTime() ? 9 : 0)
                .stripTrailingZeros();
    }
}
