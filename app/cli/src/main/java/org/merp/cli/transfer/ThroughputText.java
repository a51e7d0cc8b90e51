package org.merp.cli.transfer;

import org.merp.text.QuantityText;

/** Words for how fast bytes moved. */
final class ThroughputText {
    private ThroughputText() {}

    /** As in {@code 50 MB in 412 ms (971 Mbit/s)}. */
    static String summary(long bytes, long nanos) {
        return QuantityText.size((double) bytes) + " in " + QuantityText.time((double) nanos) + " ("
                + rate(bytes, nanos) + ")";
    }

    static String rate(long bytes, long nanos) {
        return QuantityText.number(bytes * 8e3 / Math.max(1, nanos)) + " Mbit/s";
    }

    /** The summary of the bytes that were sent, and of any that were there already. */
    static String resumed(long sizeBytes, long heldBytes, long nanos) {
        return summary(sizeBytes - heldBytes, nanos)
                + (heldBytes == 0 ? "" : "; " + QuantityText.size((double) heldBytes) + " was there already");
    }
}
