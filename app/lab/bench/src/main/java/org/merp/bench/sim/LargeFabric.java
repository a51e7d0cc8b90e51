package org.merp.bench.sim;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.BenchWorkspace;
import org.merp.bench.measure.MissingInputException;
import org.merp.experiment.result.FlowResult;
import org.merp.text.QuantityText;

/** MERP on a 1,024-host fat-tree at 10 Gbit/s: the simulator's memory, and the work that falls to the controller. */
public final class LargeFabric {
    private LargeFabric() {}

    public static List<BenchFigure> measure(BenchSetup setup)
            throws MissingInputException, IOException, InterruptedException {
        Path sizes =
                setup.hadoop().orElseThrow(() -> new MissingInputException("no flow sizes were given with --hadoop"));
        int k = setup.size(16, 4);
        int count = setup.size(100_000, 50);
        String what = QuantityText.count(count) + " Hadoop flows on " + QuantityText.count(k * k * k / 4) + " hosts";
        setup.progress().accept(what);
        SimulatorProcess run;
        try (BenchWorkspace workspace = BenchWorkspace.temporary()) {
            run = SimulatorProcess.run(
                    setup,
                    workspace,
                    "--scheme=merp",
                    "--topology=fattree:" + k,
                    "--rate=10G",
                    "--load=0.6",
                    "--workload=" + sizes,
                    "--count=" + count);
        }
        List<FlowResult> flows = run.result().flows();
        double arrivalNanos = (double) flows.get(flows.size() - 1).flow().startNanos();
        return List.of(
                BenchFigure.of(
                                "Simulator's peak memory, " + what,
                                run.usage().peakBytes() / 1e9,
                                " GB",
                                QuantityText.number(run.count("packets_sent") / 1e6) + " million packets in "
                                        + QuantityText.time((double) run.usage().cpuNanos()))
                        .atMost(2),
                BenchFigure.of(
                        "Controller's events for each second of that traffic",
                        run.count("controller_events") * 1e9 / arrivalNanos,
                        "",
                        QuantityText.count(run.count("controller_events")) + " events and "
                                + QuantityText.count(run.count("rule_changes")) + " rule changes for "
                                + QuantityText.time(arrivalNanos) + " of arrivals"));
    }
}
