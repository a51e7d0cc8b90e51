package org.merp.testbed.agent;

import java.io.IOException;
import java.nio.file.Path;
import org.merp.experiment.text.Figures;

/** Shows on standard error how many flows have ended: in place on a terminal, and else a line now and then. */
final class Progress {
    private final String label;
    private final int total;
    private final boolean terminal = isTerminal();
    private long shownNanos = System.nanoTime();

    Progress(String label, int total) {
        this.label = label;
        this.total = total;
    }

    void show(int ended) {
        if (System.nanoTime() - shownNanos > (terminal ? 500_000_000L : 10_000_000_000L)) {
            shownNanos = System.nanoTime();
            System.err.print(line(ended) + (terminal ? "\r" : "\n"));
        }
    }

    void end() {
        System.err.println(line(total));
    }

    private String line(int ended) {
        return label + ": " + Figures.count(ended) + " of " + Figures.count(total) + " flows have ended";
    }

    private static boolean isTerminal() {
        try {
            String device = Path.of("/proc/self/fd/2").toRealPath().toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException pipe) {
            return false;
        }
    }
}
