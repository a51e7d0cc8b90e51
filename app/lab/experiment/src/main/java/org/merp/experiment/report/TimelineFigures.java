package org.merp.experiment.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.experiment.chart.HtmlPage;
import org.merp.experiment.chart.TimelineChart;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.LinkTimeline;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.workload.Flow;
import org.merp.text.QuantityText;

/** Who held the busiest link: one figure for each scheme, all with the same flows in the same rows. */
final class TimelineFigures {
    private static final int ROWS = 14;
    private static final int LONGEST_ID = 9;

    private TimelineFigures() {}

    /** Draws the first seed, if its runs recorded timelines. */
    static void addTo(HtmlPage page, Results results) {
        long seed = results.seeds().get(0);
        List<RunResult> runs = results.runsWith(seed).stream()
                .filter(run -> run.timeline().isPresent())
                .toList();
        if (runs.isEmpty()) {
            return;
        }
        Map<String, Long> bytesByFlow = new HashMap<>();
        for (RunResult run : runs) {
            run.timeline()
                    .orElseThrow()
                    .lanes()
                    .forEach(lane -> bytesByFlow.merge(id(run, lane), sum(lane.bytes()), Long::sum));
        }
        List<String> started = runs.get(0).flows().stream()
                .map(flow -> flow.flow().id())
                .filter(bytesByFlow::containsKey)
                .toList();
        List<String> shown = started.stream()
                .sorted(Comparator.comparing(flow -> -bytesByFlow.get(flow)))
                .limit(ROWS)
                .sorted(Comparator.comparing(started::indexOf))
                .toList();
        page.heading("Who held the busiest link")
                .paragraph("The link "
                        + runs.get(0).timeline().orElseThrow().link().replace(">", " → ")
                        + " during its longest busy period" + (results.seeds().size() > 1 ? " with seed " + seed : "")
                        + ". Each row is one of the flows that used it most. The thin line runs from the flow's start"
                        + " to its end, and the height of the fill is its share of the link.")
                .figures(runs.stream().map(run -> figure(run, shown)).toList());
    }

    private static TimelineChart figure(RunResult run, List<String> shown) {
        LinkTimeline timeline = run.timeline().orElseThrow();
        double binBytes = timeline.rateBps() / 8e9 * timeline.binNanos();
        double lengthNanos =
                (double) timeline.binNanos() * timeline.otherBytes().size();
        List<Long> others = new ArrayList<>(timeline.otherBytes());
        Map<String, List<Long>> bytesByFlow = new HashMap<>();
        for (LinkTimeline.Lane lane : timeline.lanes()) {
            bytesByFlow.put(id(run, lane), lane.bytes());
            for (int bin = 0; bin < others.size() && !shown.contains(id(run, lane)); bin++) {
                others.set(bin, others.get(bin) + lane.bytes().get(bin));
            }
        }
        List<TimelineChart.Lane> lanes = new ArrayList<>();
        List<FlowResult> results = run.flows().stream()
                .filter(result -> shown.contains(result.flow().id()))
                .sorted(Comparator.comparing(
                        result -> shown.indexOf(result.flow().id())))
                .toList();
        for (FlowResult result : results) {
            double fromNanos = (double) (result.flow().startNanos() - timeline.fromNanos());
            lanes.add(new TimelineChart.Lane(
                    label(result.flow()),
                    fromNanos,
                    result.isFinished() ? fromNanos + result.fctNanos().getAsLong() : lengthNanos,
                    shares(bytesByFlow.getOrDefault(result.flow().id(), List.of()), binBytes)));
        }
        if (sum(others) > 0) {
            lanes.add(new TimelineChart.Lane("all other flows", Double.NaN, Double.NaN, shares(others, binBytes)));
        }
        String timeLabel =
                timeline.fromNanos() == 0 ? "time" : "time after " + QuantityText.time((double) timeline.fromNanos());
        return new TimelineChart(run.scheme(), "", lengthNanos, timeLabel, lanes);
    }

    private static String id(RunResult run, LinkTimeline.Lane lane) {
        return run.flows().get(lane.flowIndex()).flow().id();
    }

    private static String label(Flow flow) {
        String id = flow.id().length() > LONGEST_ID ? flow.id().substring(0, LONGEST_ID - 1) + "…" : flow.id();
        return id + " · " + QuantityText.size((double) flow.sizeBytes());
    }

    private static List<Double> shares(List<Long> bytes, double binBytes) {
        return bytes.stream().map(inBin -> inBin / binBytes).toList();
    }

    private static long sum(List<Long> bytes) {
        return bytes.stream().mapToLong(Long::longValue).sum();
    }
}
