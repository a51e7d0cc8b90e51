package org.merp.reproduce;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.merp.experiment.chart.Axis;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.ReportTable;
import org.merp.experiment.chart.Series;
import org.merp.experiment.result.LinkTimeline;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Results;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.scenario.ScenarioBuilder;
import org.merp.text.QuantityText;

/** The paper's §6.3, Figures 13 and 14: how little of a link is lost when one flow hands it to another. */
final class Preemption {
    private static final long INCAST_FROM_NANOS = 10_000_000;
    private static final long INCAST_UNTIL_NANOS = 18_000_000;

    private Preemption() {}

    static ReproducedExperiment flowSwitching(TrialBatch lab) {
        ScenarioBuilder scenario = lab.scenario("flow-switching");
        return () -> {
            Results results = TrialBatch.replay(scenario, ReproducedExperiment.PACKET_SCHEMES);
            ExperimentFindings section = new ExperimentFindings(
                    "Flow switching (section 6.3.1)",
                    "Three flows of 2,000 packets start together towards one host. The link needs 72 ms for them.");
            Function<String, Measurement> end = scheme -> end(runOf(results, scheme));
            section.claim("All three have finished by", TargetBound.atMost(72.25e6), end);
            section.target(
                    "All three have finished by", TargetBound.atMost(72.5e6), end.apply(ReproducedExperiment.MERP));
            return complete(section, results, 3);
        };
    }

    static ReproducedExperiment incast(TrialBatch lab) {
        ScenarioBuilder scenario = lab.scenario("incast");
        return () -> {
            Results results = TrialBatch.replay(scenario, ReproducedExperiment.PACKET_SCHEMES);
            ExperimentFindings section = new ExperimentFindings(
                    "Incast (section 6.3.2)",
                    "At 10 ms, 30 flows of 20 packets from eight hosts interrupt a flow of 2,000."
                            + " The link needs 31.2 ms for them all. Whatever senders put on it counts as keeping it"
                            + " busy, probes included.");
            Function<String, Measurement> busy = scheme -> Measurement.exact(
                    busyShare(runOf(results, scheme).timeline().orElseThrow(), INCAST_FROM_NANOS, INCAST_UNTIL_NANOS),
                    share -> String.format(Locale.ROOT, "%.1f%%", 100 * share));
            section.claim("The link is busy from 10 to 18 ms", TargetBound.atLeast(0.918), busy);
            section.target(
                    "The link is busy from 10 to 18 ms",
                    TargetBound.atLeast(0.95),
                    busy.apply(ReproducedExperiment.MERP));
            return complete(section, results, 1);
        };
    }

    /** A bin that lies partly in the interval counts in proportion. */
    static double busyShare(LinkTimeline timeline, long fromNanos, long untilNanos) {
        double bytes = 0;
        for (int bin = 0; bin < timeline.otherBytes().size(); bin++) {
            long startNanos = timeline.fromNanos() + bin * timeline.binNanos();
            long overlapNanos =
                    Math.min(untilNanos, startNanos + timeline.binNanos()) - Math.max(fromNanos, startNanos);
            bytes += (double) allBytes(timeline, bin) * Math.max(0, overlapNanos) / timeline.binNanos();
        }
        // A packet is recorded whole when it starts, so the sum can pass the link's rate by one packet.
        return Math.min(1, bytes * 8e9 / timeline.rateBps() / (untilNanos - fromNanos));
    }

    /** @param drawnFlows how many of the first flows get a line of their own */
    private static ExperimentFindings complete(ExperimentFindings section, Results results, int drawnFlows) {
        section.tables.put(
                "Every scheme",
                new ReportTable(
                        List.of("scheme", "last flow ends", "mean FCT", "worst ratio"),
                        results.runs().stream()
                                .map(run -> List.of(
                                        run.scheme(),
                                        end(run).text(),
                                        Metric.MEAN_FCT.format(run.value(Metric.MEAN_FCT)),
                                        Metric.WORST_RATIO.format(run.value(Metric.WORST_RATIO))))
                                .toList()));
        ReproducedExperiment.BOTH_MERPS.forEach(
                scheme -> section.charts.add(chart(runOf(results, scheme), drawnFlows)));
        return section;
    }

    private static LineChart chart(RunResult run, int drawnFlows) {
        LinkTimeline timeline = run.timeline().orElseThrow();
        List<Series> series = new ArrayList<>();
        for (LinkTimeline.Lane lane : timeline.lanes()) {
            if (lane.flowIndex() < drawnFlows) {
                String name = "flow " + run.flows().get(lane.flowIndex()).flow().id();
                series.add(shares(name, timeline, bin -> lane.bytes().get(bin)));
            }
        }
        series.add(shares("all flows", timeline, bin -> allBytes(timeline, bin)));
        return new LineChart(
                "The receiver's link",
                run.scheme(),
                Axis.linear("time").formatted(QuantityText::time),
                Axis.linear("share of the link").including(0, 1),
                series);
    }

    private static Series shares(String name, LinkTimeline timeline, IntToLongFunction bytesInBin) {
        double binBytes = timeline.rateBps() / 8e9 * timeline.binNanos();
        return new Series(
                name,
                IntStream.range(0, timeline.otherBytes().size())
                        .mapToObj(bin -> new Series.Point(
                                timeline.fromNanos() + (bin + 0.5) * timeline.binNanos(),
                                Math.min(1, bytesInBin.applyAsLong(bin) / binBytes)))
                        .toList(),
                false);
    }

    private static long allBytes(LinkTimeline timeline, int bin) {
        return timeline.otherBytes().get(bin)
                + timeline.lanes().stream()
                        .mapToLong(lane -> lane.bytes().get(bin))
                        .sum();
    }

    private static Measurement end(RunResult run) {
        double endNanos = run.flows().stream()
                .mapToDouble(flow -> flow.isFinished()
                        ? (double) (flow.flow().startNanos() + flow.fctNanos().getAsLong())
                        : Double.NaN)
                .max()
                .orElseThrow();
        return Measurement.exact(endNanos, nanos -> String.format(Locale.ROOT, "%.2f ms", nanos / 1e6));
    }

    private static RunResult runOf(Results results, String scheme) {
        return results.runsOf(scheme).get(0);
    }
}
