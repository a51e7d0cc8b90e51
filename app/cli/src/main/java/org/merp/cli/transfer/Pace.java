package org.merp.cli.transfer;

import org.merp.experiment.text.Figures;

/** Words for how fast bytes moved. */
final class Pace {
    private Pace() {}

    /** As in {@code 50 MB in 412 ms (971 Mbit/s)}. */
    static String summary(long bytes, long nanos) {
        return Figures.size((double) bytes) + " in " + Figures.time((double) nanos) + " (" + rate(bytes, nanos) + ")";
    }

    static String rate(long bytes, long nanos) {
        return Figures.number(bytes * 8e3 / Math.max(1, nanos)) + " Mbit/s";
    }
}
