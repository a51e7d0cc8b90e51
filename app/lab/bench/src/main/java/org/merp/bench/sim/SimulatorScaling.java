package org.merp.bench.sim;

import java.io.IOException;
import java.util.List;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.ProcessUsage;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.topology.Topology;
import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Run;
import org.merp.sim.merp.MerpProtocol;
import org.merp.text.QuantityText;

/**
 * The simulator's time and memory for ten times the flows at the same load. It runs in this process once the code is
 * compiled, since a start-up cost on both sides would flatter the ratio.
 */
public final class SimulatorScaling {
    private long cpuNanos;
    private long heldBytes;

    private SimulatorScaling() {}

    public static List<BenchFigure> measure(BenchSetup setup) throws IOException {
        int count = setup.size(10_000, 20);
        String sizes = QuantityText.count(10L * count) + " flows over " + QuantityText.count(count);
        setup.progress().accept("Simulator, " + sizes);
        for (int warmUp = 0; warmUp < setup.size(2, 0); warmUp++) {
            new SimulatorScaling().run(count);
        }
        SimulatorScaling few = new SimulatorScaling().run(count);
        SimulatorScaling many = new SimulatorScaling().run(10 * count);
        return List.of(
                BenchFigure.of(
                                "Simulator's time, " + sizes,
                                (double) many.cpuNanos / few.cpuNanos,
                                BenchFigure.TIMES,
                                QuantityText.time((double) many.cpuNanos) + " against "
                                        + QuantityText.time((double) few.cpuNanos))
                        .atMost(12),
                BenchFigure.of(
                                "Simulator's memory beyond the trace and its results, " + sizes,
                                (double) many.heldBytes / few.heldBytes,
                                BenchFigure.TIMES,
                                QuantityText.size((double) many.heldBytes) + " against "
                                        + QuantityText.size((double) few.heldBytes))
                        .atMost(2));
    }

    /** The memory is weighed as the last flow starts, when anything that is kept for ended flows is at its most. */
    private SimulatorScaling run(int count) throws IOException {
        Scenario scenario = Scenario.builder()
                .topology(Topology.parse("fattree:4"))
                .workload("pareto:2:150KB")
                .load(0.6)
                .count(count)
                .build();
        List<Flow> flows = scenario.flows(1);
        long emptyBytes = ProcessUsage.liveBytes() + (long) Long.BYTES * count;
        cpuNanos = -ProcessUsage.cpuNanos();
        Run run = new Run(scenario, flows);
        run.clock().at(flows.get(count - 1).startNanos(), () -> {
            cpuNanos += ProcessUsage.cpuNanos();
            heldBytes = ProcessUsage.liveBytes() - emptyBytes;
            cpuNanos -= ProcessUsage.cpuNanos();
        });
        SimulatorProcess.checkFinished(run.execute("merp", 1, MerpProtocol::new));
        cpuNanos += ProcessUsage.cpuNanos();
        return this;
    }
}
