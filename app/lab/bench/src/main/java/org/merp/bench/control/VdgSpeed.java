package org.merp.bench.control;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.JmhRunner;
import org.merp.core.rate.ScheduleSlot;
import org.merp.core.rate.VirtualDeadlineGenerator;
import org.merp.text.QuantityText;

/** The production VDG beside the paper's, on tables for which both are first shown to give the same order. */
public final class VdgSpeed {
    private VdgSpeed() {}

    public static List<BenchFigure> measure(BenchSetup setup) throws IOException {
        return List.of(
                speedUp(setup, setup.size(12_000, 200)).atLeast(20),
                speedUp(setup, 10).atLeast(1));
    }

    /** Throws unless the order is the one that the paper's algorithm gives the table. */
    static void checkOrder(List<RandomLinkFlows.Row> table, List<RandomLinkFlows.Row> order) throws IOException {
        List<RandomLinkFlows.Row> paper = PaperVdg.schedule(table, RandomLinkFlows.RATE_BPS, 0).stream()
                .map(PaperVdg.Place::flow)
                .toList();
        if (!order.equals(paper)) {
            throw new IOException("VDG's order of " + QuantityText.count(table.size()) + " flows is not the paper's");
        }
    }

    private static BenchFigure speedUp(BenchSetup setup, int flows) throws IOException {
        String what = "VDG at " + QuantityText.count(flows) + " flows, speed over the paper's";
        setup.progress().accept(what);
        for (List<RandomLinkFlows.Row> table : VdgBenchmark.tables(flows)) {
            checkOrder(
                    table,
                    VirtualDeadlineGenerator.schedule(table, RandomLinkFlows.RATE_BPS, 0).stream()
                            .map(ScheduleSlot::flow)
                            .toList());
        }
        double ours = Double.POSITIVE_INFINITY;
        double paper = Double.POSITIVE_INFINITY;
        // Other work can only slow a JVM down, so they take turns and each keeps its best.
        for (int round = 0; round < setup.size(3, 1); round++) {
            ours = Math.min(ours, JmhRunner.cpuNanos(setup, VdgBenchmark.class, "production", Map.of("flows", flows)));
            paper = Math.min(paper, JmhRunner.cpuNanos(setup, VdgBenchmark.class, "paper", Map.of("flows", flows)));
        }
        return BenchFigure.of(
                what,
                paper / ours,
                BenchFigure.TIMES,
                QuantityText.time(ours) + " against " + QuantityText.time(paper));
    }
}
