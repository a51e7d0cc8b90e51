package org.merp.reproduce;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.result.Metric;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.text.QuantityText;

/** The MCP paper's §5: the deadlines that MCP, D2TCP and DCTCP miss on a fat-tree, by size of flow. */
final class McpEvaluation implements ReproducedExperiment {
    private static final String MCP = "mcp";
    private static final String D2TCP = "d2tcp";
    private static final String DCTCP = "dctcp";

    /** A run on 128 hosts at 10 Gbit/s costs many times what the other experiments' runs do. */
    private static final int MOST_SEEDS = 3;

    private static final double LIGHT_LOAD = 0.1;

    /** It lasts as long as the heavy trace. */
    private static final int LIGHT_FLOWS = 250;

    private static final ToDoubleFunction<DeadlineMisses> ALL = missed(0, Long.MAX_VALUE);
    private static final ToDoubleFunction<DeadlineMisses> QUERY = missed(0, 20_000);
    private static final ToDoubleFunction<DeadlineMisses> SHORT = missed(100_000, 999_999);
    private static final ToDoubleFunction<DeadlineMisses> LONG = missed(1_000_000, Long.MAX_VALUE);

    private final String description;
    private final Map<String, Trial> heavy = new LinkedHashMap<>();
    private final Map<String, Trial> light = new LinkedHashMap<>();

    McpEvaluation(TrialBatch lab) {
        ScenarioBuilder scenario = lab.scenario("mcp-fat-tree");
        description = QuantityText.count(lab.flowCount(scenario))
                + " flows of 1 MB on average at load 0.8, on a fat-tree of 128 hosts with 10 Gbit/s links and buffers"
                + " of 250 packets. Deadlines are 3 to 10 times the time alone. Only the first " + MOST_SEEDS
                + " seeds are run. Query flows have up to 20 KB, short ones 100 KB to 1 MB, and long ones more.";
        ScenarioBuilder quiet = lab.scenario("mcp-fat-tree").load(LIGHT_LOAD).count(LIGHT_FLOWS);
        for (String scheme : List.of(MCP, D2TCP, DCTCP)) {
            heavy.put(scheme, lab.order(scenario, scheme, MOST_SEEDS));
            light.put(scheme, lab.order(quiet, scheme, MOST_SEEDS));
        }
    }

    @Override
    public ExperimentFindings report() {
        ExperimentFindings section = new ExperimentFindings("MCP against D2TCP and DCTCP", description);
        section.baselineClaim("MCP's misses over D2TCP's", TargetBound.below(1), ratio(MCP, D2TCP, ALL));
        section.baselineClaim("D2TCP's misses over DCTCP's", TargetBound.below(1), ratio(D2TCP, DCTCP, ALL));
        section.baselineClaim(
                "The same for short flows (20% to 40%)", TargetBound.atMost(0.5), ratio(D2TCP, DCTCP, SHORT));
        section.baselineClaim(
                "The same for long flows (50% to 70%)", TargetBound.atMost(5.0 / 7), ratio(D2TCP, DCTCP, LONG));
        section.baselineClaim("Query flows that MCP misses", TargetBound.below(0.02), share(heavy.get(MCP), QUERY));
        section.baselineClaim("Short flows (close to none)", TargetBound.below(0.02), share(heavy.get(MCP), SHORT));
        section.baselineClaim("Long flows", TargetBound.below(0.04), share(heavy.get(MCP), LONG));
        section.baselineClaim(
                "Bytes that MCP delivers in time (almost all)",
                TargetBound.atLeast(0.95),
                share(heavy.get(MCP), DeadlineMisses::goodput));
        section.baselineClaim(
                "At load 0.1, the most deadlines met over the fewest (similar)",
                TargetBound.atMost(1.05),
                Measurement.spread(light.values().stream()
                        .map(trial -> trial.get(Metric.DEADLINES_MET))
                        .toList()));
        section.tables.put("Deadlines missed at load 0.8", table(heavy));
        section.tables.put("Deadlines missed at load 0.1", table(light));
        return section;
    }

    private static ToDoubleFunction<DeadlineMisses> missed(long leastBytes, long mostBytes) {
        return misses -> misses.share(leastBytes, mostBytes);
    }

    private Measurement ratio(String scheme, String baseline, ToDoubleFunction<DeadlineMisses> figure) {
        return share(heavy.get(scheme), figure).over(share(heavy.get(baseline), figure));
    }

    private static Measurement share(Trial trial, ToDoubleFunction<DeadlineMisses> figure) {
        return trial.get(
                outcome -> figure.applyAsDouble(outcome.misses()),
                value -> String.format(Locale.ROOT, "%.1f%%", 100 * value));
    }

    private static ReportTable table(Map<String, Trial> trials) {
        List<ToDoubleFunction<DeadlineMisses>> figures = List.of(ALL, QUERY, SHORT, LONG, DeadlineMisses::goodput);
        return new ReportTable(
                List.of("scheme", "all flows", "query", "short", "long", "bytes in time"),
                trials.entrySet().stream()
                        .map(row -> Stream.concat(
                                        Stream.of(row.getKey()),
                                        figures.stream()
                                                .map(figure -> share(row.getValue(), figure)
                                                        .text()))
                                .toList())
                        .toList());
    }
}
