package org.merp.reproduce;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.result.Metric;

/** The PDQ paper's two main results, on query aggregation. */
final class PdqPaper implements ReproducedExperiment {
    private static final String SCENARIO = "pdq-aggregation";
    private static final String PDQ = "pdq";
    private static final String D3 = "d3";
    private static final List<String> SCHEMES = List.of(PDQ, D3, "rcp", NEWRENO);
    private static final List<Integer> COUNTS = List.of(2, 4, 6, 8, 12, 16, 24);
    private static final int FLOWS_WITHOUT_DEADLINES = 12;
    private static final double LEVEL = 0.99;

    private final QuerySweep deadlines;
    private final Map<String, Trial> withoutDeadlines = new LinkedHashMap<>();

    PdqPaper(TrialBatch lab) {
        deadlines = new QuerySweep(
                SCHEMES,
                COUNTS,
                count -> new QueryTraffic(lab, lab.ownScenario(SCENARIO), count, UnaryOperator.identity()));
        QueryTraffic plain = new QueryTraffic(
                lab, lab.ownScenario(SCENARIO).deadlineShare(0), FLOWS_WITHOUT_DEADLINES, UnaryOperator.identity());
        SCHEMES.forEach(scheme -> withoutDeadlines.put(scheme, plain.order(scheme)));
    }

    @Override
    public ExperimentFindings report() {
        ExperimentFindings section = new ExperimentFindings(
                "PDQ: query aggregation",
                "Flows of 2 to 198 KB start together towards one host of a tree of 12. Deadlines are exponential, with"
                        + " a mean of 20 ms and a floor of 3 ms. Links take 25 us and buffer 4 MB, and each scheme has"
                        + " its real header.");
        section.baselineClaim(
                "Flows in a query with 99% on time, PDQ over D3",
                TargetBound.atLeast(3), deadlines.flowsSupported(PDQ, LEVEL).over(deadlines.flowsSupported(D3, LEVEL)));
        for (String other : SCHEMES.subList(1, SCHEMES.size())) {
            section.baselineClaim(
                    "Mean FCT of " + FLOWS_WITHOUT_DEADLINES + " flows without deadlines, pdq over " + other,
                    TargetBound.atMost(0.7),
                    withoutDeadlines.get(PDQ).over(withoutDeadlines.get(other), Metric.MEAN_FCT));
        }
        deadlines.addTo(section, "Deadlines met");
        section.tables.put(
                "Flows in a query with 99% on time, over all seeds, and mean FCT without deadlines",
                new ReportTable(
                        List.of("scheme", "flows", "mean FCT"),
                        SCHEMES.stream()
                                .map(scheme -> List.of(
                                        scheme,
                                        deadlines.flowsSupported(scheme, LEVEL).text(),
                                        withoutDeadlines
                                                .get(scheme)
                                                .get(Metric.MEAN_FCT)
                                                .text()))
                                .toList()));
        return section;
    }
}
