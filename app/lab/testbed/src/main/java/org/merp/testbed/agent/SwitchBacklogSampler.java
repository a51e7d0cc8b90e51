package org.merp.testbed.agent;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Samples the frames that have crossed a link and that the switch has yet to read. A real switch has no such queue,
 * and this one ignores priorities, so a run is only faithful while it is nearly empty.
 */
final class SwitchBacklogSampler {
    private static final Path PACKET_SOCKETS = Path.of("/proc/net/packet");
    private static final int TYPE_COLUMN = 2;
    private static final int QUEUED_COLUMN = 6;

    /** The type of a switch's sockets, and not of the {@link LinkTap}'s. */
    private static final String RAW = "3";

    /** Four full frames, as the kernel accounts for them. */
    private static final int TOLERATED_BYTES = 4 * 2304;

    private int samples;
    private int backlogged;

    void sample() {
        try {
            samples++;
            backlogged +=
                    Files.readAllLines(PACKET_SOCKETS).stream().anyMatch(SwitchBacklogSampler::isBacklogged) ? 1 : 0;
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** Of the samples, those in which some port had more waiting than is tolerated. */
    double share() {
        return (double) backlogged / Math.max(1, samples);
    }

    private static boolean isBacklogged(String row) {
        List<String> columns = Splitter.on(' ').omitEmptyStrings().splitToList(row);
        return columns.get(TYPE_COLUMN).equals(RAW) && Long.parseLong(columns.get(QUEUED_COLUMN)) > TOLERATED_BYTES;
    }
}
