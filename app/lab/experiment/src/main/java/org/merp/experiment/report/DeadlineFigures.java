package org.merp.experiment.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.HtmlPage;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.Results;
import org.merp.experiment.workload.Flow;
import org.merp.text.QuantityText;

/** A report's sections on the flows with deadlines and, in mixed traffic, on those without. */
final class DeadlineFigures {
    private static final int GROUPS = 10;

    private DeadlineFigures() {}

    static void addTo(HtmlPage page, Results results) {
        ResultTable.deadlines(results)
                .ifPresent(table -> page.heading("Deadlines")
                        .paragraph("A deadline is met if the receiver has the last byte by then."
                                + " Otherwise the flow was late, given up by its scheme, or unfinished.")
                        .table(table)
                        .figures(List.of(
                                chart(results, "deadline", Axis.log("deadline").formatted(QuantityText::time), flow ->
                                        (double) flow.deadlineNanos().getAsLong()),
                                chart(
                                        results,
                                        "flow size",
                                        Axis.log("flow size").formatted(QuantityText::size),
                                        flow -> (double) Math.max(1, flow.sizeBytes())))));
        ResultTable.withoutDeadlines(results)
                .ifPresent(table -> page.heading("Flows without deadlines")
                        .table(table)
                        .figures(new FlowCharts(results, flow -> flow.met().isEmpty())
                                .bySize()
                                .worstAndMean()));
    }

    private static LineChart chart(Results results, String name, Axis axis, ToDoubleFunction<Flow> key) {
        return new LineChart(
                "Deadlines met, by " + name,
                "The flows of all seeds, in up to " + GROUPS + " equal groups.",
                axis,
                Axis.linear("deadlines met")
                        .formatted(share -> QuantityText.trimmed(share * 100) + "%")
                        .including(0, 1),
                results.schemes().stream()
                        .map(scheme -> Series.line(scheme, points(results, scheme, key)))
                        .toList());
    }

    /** Flows with the same key stay in one group, so a constant deadline gives one point. */
    private static List<Series.Point> points(Results results, String scheme, ToDoubleFunction<Flow> key) {
        ToDoubleFunction<FlowResult> x = result -> key.applyAsDouble(result.flow());
        List<FlowResult> flows = results.runsOf(scheme).stream()
                .flatMap(run -> run.measured().stream())
                .filter(flow -> flow.met().isPresent())
                .sorted(Comparator.comparingDouble(x))
                .toList();
        List<Series.Point> points = new ArrayList<>();
        int from = 0;
        while (from < flows.size()) {
            int to = Math.min(flows.size(), from + (flows.size() + GROUPS - 1) / GROUPS);
            while (to < flows.size() && x.applyAsDouble(flows.get(to)) == x.applyAsDouble(flows.get(to - 1))) {
                to++;
            }
            List<FlowResult> group = flows.subList(from, to);
            long met = group.stream().filter(flow -> flow.met().orElseThrow()).count();
            points.add(new Series.Point(x.applyAsDouble(group.get(group.size() / 2)), (double) met / group.size()));
            from = to;
        }
        return points;
    }
}
