package org.merp.cli.transfer;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import org.merp.text.ProgressDisplay;
import org.merp.text.QuantityText;

/** Words a transfer's progress for a {@link ProgressDisplay}, with a bar at a terminal. */
final class ProgressBar {
    private static final int WIDTH = 24;
    private static final long POLL_MILLIS = 100;
    private static final Duration LOG_PERIOD = Duration.ofSeconds(2);

    private final ProgressDisplay display;
    private final boolean terminal;
    private final long sizeBytes;

    /** @param sizeBytes negative if it is not known */
    ProgressBar(PrintWriter err, boolean terminal, long sizeBytes) {
        display = new ProgressDisplay(err, terminal, terminal ? Duration.ZERO : LOG_PERIOD, LOG_PERIOD);
        this.terminal = terminal;
        this.sizeBytes = sizeBytes;
    }

    /** Returns once the result has come, either way. */
    void follow(Future<?> result, LongSupplier bytes) throws InterruptedException {
        long startNanos = System.nanoTime();
        try (display) {
            while (!endsWithin(result, POLL_MILLIS)) {
                display.show(() -> text(bytes.getAsLong(), System.nanoTime() - startNanos));
            }
        }
    }

    String line(long bytes, long nanos) {
        return display.line(text(bytes, nanos));
    }

    private String text(long bytes, long nanos) {
        if (sizeBytes < 0) {
            return QuantityText.size((double) bytes) + " so far";
        }
        int percent = sizeBytes == 0 ? 0 : (int) (100 * bytes / sizeBytes);
        String text = percent + "% of " + QuantityText.size((double) sizeBytes) + ", " + outlook(bytes, nanos);
        int filled = WIDTH * percent / 100;
        return terminal ? "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + text : text;
    }

    private static boolean endsWithin(Future<?> result, long millis) throws InterruptedException {
        try {
            result.get(millis, TimeUnit.MILLISECONDS);
            return true;
        } catch (ExecutionException | TimeoutException notConfirmed) {
            return result.isDone();
        }
    }

    private String outlook(long bytes, long nanos) {
        if (bytes == 0) {
            return "waiting for the receiver";
        }
        if (bytes == sizeBytes) {
            return "waiting for it to be stored";
        }
        return ThroughputText.rate(bytes, nanos) + ", " + (long) Math.ceil(nanos / 1e9 * (sizeBytes - bytes) / bytes)
                + " s left";
    }
}
