package org.merp.cli.sim;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Consumer;
import org.merp.sim.runner.BatchProgress;
import org.merp.text.ProgressDisplay;

/** Words a batch of simulations' progress for a {@link ProgressDisplay}. */
final class ProgressLine implements Consumer<BatchProgress>, AutoCloseable {
    private final ProgressDisplay display;
    private final long startNanos = System.nanoTime();

    ProgressLine(PrintWriter err) {
        display = new ProgressDisplay(
                err, ProgressDisplay.errorIsTerminal(), Duration.ofSeconds(1), Duration.ofSeconds(10));
    }

    @Override
    public void accept(BatchProgress progress) {
        display.show(() -> "simulating: " + (int) (100 * progress.share()) + "%, " + progress.finishedRuns() + " of "
                + progress.runs() + " runs done, " + (System.nanoTime() - startNanos) / 1_000_000_000 + " s");
    }

    @Override
    public void close() {
        display.close();
    }
}
