package org.merp.cli.transfer;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.merp.experiment.text.Figures;
import org.merp.transport.Transfer;

/** Shows a transfer's progress: as a bar that is redrawn at a terminal, and as a line now and then in a log. */
final class ProgressBar {
    private static final int WIDTH = 24;
    private static final long REDRAW_MILLIS = 100;
    private static final long LOG_MILLIS = 2000;
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter err;
    private final boolean terminal;
    private final long sizeBytes;

    ProgressBar(PrintWriter err, boolean terminal, long sizeBytes) {
        this.err = err;
        this.terminal = terminal;
        this.sizeBytes = sizeBytes;
    }

    /** Java can tell this only of standard input and output together, so Linux is asked. */
    static boolean errorIsTerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts|tty).*");
        } catch (IOException notLinux) {
            return false;
        }
    }

    /** Returns once the transfer has ended, either way. */
    void follow(Transfer transfer) throws InterruptedException {
        long startNanos = System.nanoTime();
        while (!endsWithin(transfer, terminal ? REDRAW_MILLIS : LOG_MILLIS)) {
            err.print(line(transfer.acknowledgedBytes(), System.nanoTime() - startNanos));
            err.flush();
        }
        if (terminal) {
            err.print(ERASE_LINE);
            err.flush();
        }
    }

    String line(long bytes, long nanos) {
        int percent = sizeBytes == 0 ? 0 : (int) (100 * bytes / sizeBytes);
        String text = percent + "% of " + Figures.size((double) sizeBytes) + ", " + outlook(bytes, nanos);
        if (!terminal) {
            return text + System.lineSeparator();
        }
        int filled = WIDTH * percent / 100;
        return ERASE_LINE + "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + text;
    }

    private static boolean endsWithin(Transfer transfer, long millis) throws InterruptedException {
        try {
            transfer.result().get(millis, TimeUnit.MILLISECONDS);
            return true;
        } catch (ExecutionException | TimeoutException notConfirmed) {
            return transfer.result().isDone();
        }
    }

    private String outlook(long bytes, long nanos) {
        if (bytes == 0) {
            return "waiting for the receiver";
        }
        if (bytes == sizeBytes) {
            return "waiting for it to be stored";
        }
        return Pace.rate(bytes, nanos) + ", " + (long) Math.ceil(nanos / 1e9 * (sizeBytes - bytes) / bytes) + " s left";
    }
}
