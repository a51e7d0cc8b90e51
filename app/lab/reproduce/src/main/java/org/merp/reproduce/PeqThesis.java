package org.merp.reproduce;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Results;
import org.merp.experiment.scenario.Arrivals;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.experiment.workload.Deadlines;
import org.merp.experiment.workload.Flow;
import org.merp.text.QuantityText;

/** The PEQ thesis's example and its Chapter 3. It counts time in slots of one packet. */
final class PeqThesis implements ReproducedExperiment {
    private static final String SCENARIO = "peq-thesis";
    private static final String PEQ = "peq";
    private static final String PDQ = "pdq";
    private static final String STATEFUL = "d3-stateful";
    private static final String D3 = "d3";
    private static final List<String> SCHEMES = List.of(PEQ, PDQ, STATEFUL, D3);
    private static final long SLOT_NANOS = 12_000;
    private static final long SLOT_BYTES = 1499;

    /** The thesis's 40 servers fill the link, and it goes up to 120. */
    private static final List<Integer> LOADS = List.of(1, 3);

    /** Its tight, moderate and relaxed deadlines. */
    private static final List<Integer> MEAN_DEADLINE_SLOTS = List.of(30, 90, 120);

    /** Its number of servers when long flows have the tight deadlines. */
    private static final int SERVERS = 24;

    /** It gives no deadlines for that experiment. This is the time that half of those servers' flows need. */
    private static final long HORIZON_SLOTS = 1200;

    private final ScenarioBuilder example;
    private final Map<String, Map<String, Trial>> sustained = new LinkedHashMap<>();
    private final QuerySweep together;
    private final QuerySweep longAndTight;

    PeqThesis(TrialBatch lab) {
        example = lab.ownScenario("deadline-four-flows");
        for (int load : LOADS) {
            for (int slots : MEAN_DEADLINE_SLOTS) {
                ScenarioBuilder point = lab.ownScenario(SCENARIO)
                        .load(load)
                        .deadlines(Deadlines.parse("exponential:" + slots * SLOT_NANOS + "ns"));
                Map<String, Trial> trials = new LinkedHashMap<>();
                SCHEMES.forEach(scheme -> trials.put(scheme, lab.order(point, scheme)));
                sustained.put(load + ", " + slots + " slots", trials);
            }
        }
        together = sweep(lab, List.of(4, 8, 12, SERVERS), UnaryOperator.identity());
        longAndTight = sweep(lab, List.of(12, 18, SERVERS, 30), PeqThesis::dueSoonerIfLonger);
    }

    @Override
    public ExperimentFindings report() {
        ExperimentFindings section = new ExperimentFindings(
                "PEQ: the thesis",
                "Flows of 2 to 198 packets share one link, with exponential deadlines. As in the thesis, headers and"
                        + " delays are next to nothing and no packet is lost. Figures under load are means over"
                        + " loads 1 and 3 and mean deadlines of 30, 90 and 120 slots.");
        Results four = TrialBatch.replay(example, List.of(PDQ, PEQ, QueryTraffic.OPTIMAL));
        section.baselineClaim("Its four flows: deadlines that PDQ meets", TargetBound.atMost(2), met(four, PDQ));
        section.baselineClaim("The same, PEQ", TargetBound.atLeast(3), met(four, PEQ));
        section.baselineClaim("The same, the optimum", TargetBound.atLeast(3), met(four, QueryTraffic.OPTIMAL));
        section.baselineClaim("Met under load, PEQ over PDQ", TargetBound.atLeast(1.01), underLoad(PEQ, PDQ));
        section.baselineClaim("The same, PDQ over stateful D3", TargetBound.atLeast(1), underLoad(PDQ, STATEFUL));
        section.baselineClaim("The same, stateful D3 over D3", TargetBound.atLeast(1.15), underLoad(STATEFUL, D3));
        section.baselineClaim("The same, PEQ over D3", TargetBound.atLeast(1.15), underLoad(PEQ, D3));
        Measurement optimum = together.met(QueryTraffic.OPTIMAL);
        section.baselineClaim(
                "Met of flows that start together, PEQ over the optimum",
                TargetBound.atLeast(0.98),
                together.met(PEQ).over(optimum));
        section.baselineClaim(
                "The same, PDQ over the optimum",
                TargetBound.atLeast(0.98),
                together.met(PDQ).over(optimum));
        section.baselineClaim(
                "Met when long flows have the tight deadlines, PEQ over PDQ",
                TargetBound.atLeast(2),
                longAndTight.met(PEQ, SERVERS).over(longAndTight.met(PDQ, SERVERS)));
        section.tables.put("Deadlines met under load", sustainedTable());
        together.addTo(section, "Flows that start together, mean deadline 120 slots");
        longAndTight.addTo(section, "Each flow due at " + HORIZON_SLOTS + " slots less its own size");
        return section;
    }

    private static QuerySweep sweep(TrialBatch lab, List<Integer> counts, UnaryOperator<Flow> change) {
        ScenarioBuilder query = lab.ownScenario(SCENARIO).arrivals(Arrivals.TOGETHER);
        return new QuerySweep(List.of(PEQ, PDQ), counts, count -> new QueryTraffic(lab, query, count, change));
    }

    private static Flow dueSoonerIfLonger(Flow flow) {
        long deadlineNanos = HORIZON_SLOTS * SLOT_NANOS - flow.sizeBytes() * SLOT_NANOS / SLOT_BYTES;
        return new Flow(flow.id(), flow.src(), flow.dst(), flow.sizeBytes(), 0, OptionalLong.of(deadlineNanos));
    }

    private static Measurement met(Results results, String scheme) {
        long met = results.runsOf(scheme).get(0).flows().stream()
                .filter(flow -> flow.met().orElseThrow())
                .count();
        return Measurement.exact((double) met, QuantityText::trimmed);
    }

    private Measurement underLoad(String scheme, String other) {
        return underLoad(scheme).over(underLoad(other));
    }

    private Measurement underLoad(String scheme) {
        return Measurement.mean(sustained.values().stream()
                .map(trials -> trials.get(scheme).get(Metric.DEADLINES_MET))
                .toList());
    }

    private ReportTable sustainedTable() {
        return new ReportTable(
                Stream.concat(Stream.of("load, mean deadline"), SCHEMES.stream())
                        .toList(),
                sustained.entrySet().stream()
                        .map(row -> Stream.concat(
                                        Stream.of(row.getKey()),
                                        row.getValue().values().stream()
                                                .map(trial -> trial.get(Metric.DEADLINES_MET)
                                                        .text()))
                                .toList())
                        .toList());
    }
}
