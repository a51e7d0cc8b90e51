package org.merp.bench.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.core.network.Network;
import org.merp.core.scheduler.FlowRule;
import org.merp.dataplane.SwitchKind;
import org.merp.dataplane.entry.EntryPlanner;
import org.merp.dataplane.entry.PlacedEntry;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Run;
import org.merp.sim.merp.MerpProtocol;
import org.merp.text.QuantityText;

/**
 * The entries that the controller adds, changes and removes, for each flow and each switch on its path. The packet
 * simulator drives the scheduler at load 0.8, and the controller's own translation turns its rules into entries.
 */
public final class RuleWrites {
    /** Even the smallest of these flows is reported, so none lowers the mean by passing unseen. */
    private static final String WORKLOAD = "pareto:2:1500KB";

    private RuleWrites() {}

    public static List<BenchFigure> measure(BenchSetup setup) {
        List<BenchFigure> figures = new ArrayList<>();
        for (SwitchKind kind : List.of(SwitchKind.BMV2, SwitchKind.OPEN_VSWITCH)) {
            figures.add(measure(setup, kind, 4, setup.size(500, 5)));
            figures.add(measure(setup, kind, setup.size(8, 4), setup.size(4_000, 20)));
        }
        return figures;
    }

    /** One write for each entry that is new or differs, and one for each that goes with nothing in its place. */
    static long writes(List<PlacedEntry> before, List<PlacedEntry> after) {
        return after.stream()
                        .filter(placement -> before.stream()
                                .noneMatch(old -> placement.replaces(old)
                                        && placement.entry().equals(old.entry())))
                        .count()
                + before.stream()
                        .filter(old -> after.stream().noneMatch(placement -> placement.replaces(old)))
                        .count();
    }

    private static BenchFigure measure(BenchSetup setup, SwitchKind kind, int k, int count) {
        String what = "Rule writes for a flow and hop, " + kind.pipelineName() + ", " + QuantityText.count(count)
                + " flows, k=" + k;
        setup.progress().accept(what);
        Scenario scenario = Scenario.builder()
                .topology(Topology.parse("fattree:" + k))
                .workload(WORKLOAD)
                .load(0.8)
                .count(count)
                .fastPath(kind.hasFastPath())
                .build();
        Network network = scenario.network();
        List<Flow> flows = scenario.flows(1);
        AtomicLong writes = new AtomicLong();
        Run run = new Run(scenario, flows);
        run.watchRules(change -> writes.addAndGet(
                writes(entries(change.before(), network, kind), entries(change.after(), network, kind))));
        long changes = run.execute("merp", 1, MerpProtocol::new).counters().getOrDefault("rule_changes", 0L);
        long hops = flows.stream()
                .mapToLong(flow -> network.shortestPaths(flow.src(), flow.dst())
                                .get(0)
                                .links()
                                .size()
                        - 1)
                .sum();
        String detail = QuantityText.number(writes.doubleValue() / count) + " writes in "
                + QuantityText.number((double) changes / count) + " rule changes a flow";
        return BenchFigure.of(what, writes.doubleValue() / hops, "", detail).atMost(3);
    }

    private static List<PlacedEntry> entries(Optional<FlowRule> rule, Network network, SwitchKind kind) {
        return rule.map(present -> EntryPlanner.place(present, network, kind.hasFastPath()))
                .orElse(List.of());
    }
}
