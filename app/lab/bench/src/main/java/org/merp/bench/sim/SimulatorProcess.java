package org.merp.bench.sim;

import java.io.IOException;
import java.util.stream.Stream;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.BenchWorkspace;
import org.merp.bench.measure.ChildProcess;
import org.merp.experiment.result.FlowResult;
import org.merp.experiment.result.RunResult;
import org.merp.experiment.store.ResultFolder;
import org.merp.text.QuantityText;

/** A whole {@code merp sim} of one scheme and seed, from the start of its JVM to its written report. */
record SimulatorProcess(ChildProcess.Usage usage, RunResult result) {
    static SimulatorProcess run(BenchSetup setup, BenchWorkspace workspace, Object... options)
            throws IOException, InterruptedException {
        Object[] arguments = Stream.concat(Stream.of("sim", "--out", "results"), Stream.of(options))
                .toArray();
        ChildProcess.Usage usage =
                workspace.start("merp sim", setup.merp(), arguments).await();
        RunResult result = ResultFolder.read(workspace.file("results")).runs().get(0);
        checkFinished(result);
        return new SimulatorProcess(usage, result);
    }

    static void checkFinished(RunResult result) throws IOException {
        long finished = result.flows().stream().filter(FlowResult::isFinished).count();
        checkFinished("merp sim", finished, result.flows().size());
    }

    /** A simulator that stops early would look fast. */
    static void checkFinished(String simulator, long finished, int flows) throws IOException {
        if (finished != flows) {
            throw new IOException(simulator + " finished " + QuantityText.count(finished) + " of "
                    + QuantityText.count(flows) + " flows");
        }
    }

    long count(String counter) {
        return result.counters().getOrDefault(counter, 0L);
    }
}
