package org.merp.cli.sim;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import org.merp.sim.runner.Progress;

/** Shows progress: on one line that is rewritten at a terminal, and on a line now and then in a log. */
final class ProgressLine implements Consumer<Progress>, AutoCloseable {
    private static final Duration FIRST = Duration.ofSeconds(1);
    private static final Duration AT_TERMINAL = Duration.ofMillis(200);
    private static final Duration IN_LOG = Duration.ofSeconds(10);
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter err;

    // Java 17 has no Console.isTerminal().
    @SuppressWarnings("SystemConsoleNull")
    private final boolean terminal = System.console() != null;

    private final long startNanos = System.nanoTime();
    private Duration due = FIRST;

    ProgressLine(PrintWriter err) {
        this.err = err;
    }

    @Override
    public void accept(Progress progress) {
        Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
        if (elapsed.compareTo(due) < 0) {
            return;
        }
        due = elapsed.plus(terminal ? AT_TERMINAL : IN_LOG);
        String line = String.format(
                Locale.ROOT,
                "simulating: %d%%, %d of %d runs done, %d s",
                (int) (100 * progress.share()),
                progress.finishedRuns(),
                progress.runs(),
                elapsed.toSeconds());
        err.print(terminal ? ERASE_LINE + line : line + System.lineSeparator());
        err.flush();
    }

    @Override
    public void close() {
        if (terminal) {
            err.print(ERASE_LINE);
            err.flush();
        }
    }
}
