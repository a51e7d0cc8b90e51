package org.merp.testbed.agent;

import com.google.common.primitives.Longs;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The switches' processes, in a network that has one for each. */
final class SwitchProcesses {
    private static final String FOLDER = System.getenv("MERP_SWITCHES");

    private final long startNanos = System.nanoTime();
    private final Map<ProcessHandle, Long> usedAtStart;

    SwitchProcesses() throws IOException {
        usedAtStart = usedNanos();
    }

    /** They do not for Open vSwitch. */
    boolean exist() {
        return FOLDER != null;
    }

    /** The sandbox then starts it again. */
    static void kill(String name) throws IOException {
        process(Path.of(FOLDER, name + ".pid")).ifPresent(ProcessHandle::destroyForcibly);
    }

    /**
     * How much of their cores the switches have used since construction. Each is held to one. This stands in for a
     * {@link SwitchBacklogSampler}, which the kernel does not show for frames in libpcap's ring.
     */
    double cpuShare() throws IOException {
        Map<ProcessHandle, Long> used = usedNanos();
        used.replaceAll((process, nanos) -> nanos - usedAtStart.getOrDefault(process, 0L));
        double cores = Math.max(1, Math.min(used.size(), Runtime.getRuntime().availableProcessors()));
        return used.values().stream().mapToDouble(nanos -> nanos).sum() / cores / (System.nanoTime() - startNanos);
    }

    private static Map<ProcessHandle, Long> usedNanos() throws IOException {
        Map<ProcessHandle, Long> used = new HashMap<>();
        if (FOLDER != null) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(Path.of(FOLDER), "*.pid")) {
                for (Path file : files) {
                    process(file)
                            .ifPresent(process -> used.put(
                                    process,
                                    process.info()
                                            .totalCpuDuration()
                                            .orElse(Duration.ZERO)
                                            .toNanos()));
                }
            }
        }
        return used;
    }

    /** Empty while the switch is down. */
    private static Optional<ProcessHandle> process(Path pidFile) throws IOException {
        return Optional.ofNullable(Longs.tryParse(Files.readString(pidFile))).flatMap(ProcessHandle::of);
    }
}
