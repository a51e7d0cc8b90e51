package org.merp.text;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;

/** Shows progress on standard error: as one line that is rewritten at a terminal, and a line now and then in a log. */
public final class ProgressDisplay implements AutoCloseable {
    private static final String ERASE_LINE = "\r\033[K";
    private static final Duration REDRAW = Duration.ofMillis(100);

    private final PrintWriter err;
    private final boolean terminal;
    private final Duration period;
    private long dueNanos;

    /** Shows nothing until {@code first} has passed, so that quick work stays silent. */
    public ProgressDisplay(PrintWriter err, boolean terminal, Duration first, Duration logPeriod) {
        this.err = err;
        this.terminal = terminal;
        period = terminal ? REDRAW : logPeriod;
        dueNanos = System.nanoTime() + first.toNanos();
    }

    /** Java can tell this only of standard input and output together, so Linux is asked. */
    public static boolean errorIsTerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts|tty).*");
        } catch (IOException notLinux) {
            return false;
        }
    }

    /** Shows the text if a line is due. */
    public void show(Supplier<String> text) {
        if (System.nanoTime() - dueNanos >= 0) {
            dueNanos = System.nanoTime() + period.toNanos();
            err.print(line(text.get()));
            err.flush();
        }
    }

    /** What is written to show a text. */
    public String line(String text) {
        return terminal ? ERASE_LINE + text : text + System.lineSeparator();
    }

    @Override
    public void close() {
        err.print(terminal ? ERASE_LINE : "");
        err.flush();
    }
}
