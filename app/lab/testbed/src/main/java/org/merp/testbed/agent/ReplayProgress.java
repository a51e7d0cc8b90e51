package org.merp.testbed.agent;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.merp.text.ProgressDisplay;
import org.merp.text.QuantityText;

/** Words how many of a trace's flows have ended, for a {@link ProgressDisplay}. */
final class ReplayProgress {
    private static final Duration LOG_PERIOD = Duration.ofSeconds(10);

    private final String label;
    private final int total;
    private final ProgressDisplay display;

    ReplayProgress(String label, int total) {
        this.label = label;
        this.total = total;
        boolean terminal = ProgressDisplay.errorIsTerminal();
        PrintWriter err = new PrintWriter(System.err, false, StandardCharsets.UTF_8);
        display = new ProgressDisplay(err, terminal, terminal ? Duration.ZERO : LOG_PERIOD, LOG_PERIOD);
    }

    void show(int ended) {
        display.show(() -> line(ended));
    }

    void end() {
        display.close();
        System.err.println(line(total));
    }

    private String line(int ended) {
        return label + ": " + QuantityText.count(ended) + " of " + QuantityText.count(total) + " flows have ended";
    }
}
