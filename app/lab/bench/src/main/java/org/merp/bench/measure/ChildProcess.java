package org.merp.bench.measure;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.text.UserText;

/** A running program, and what it used from its start to its end. Only one may end at a time. */
public final class ChildProcess {
    /**
     * What a program that succeeded used and printed.
     *
     * @param cpuNanos of all its threads, in the kernel too
     * @param peakBytes the most memory that was resident
     */
    public record Usage(long elapsedNanos, long cpuNanos, long peakBytes, String output) {}

    static final Path OWN_STAT = Path.of("/proc/self/stat");

    private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");
    private static final long TICK_NANOS = 10_000_000;
    private static final long POLL_MILLIS = 50;
    private static final int LIMIT_MINUTES = 30;

    private final String name;
    private final Process process;
    private final Path output;
    private final long startNanos = System.nanoTime();
    private final long earlierCpuNanos;

    ChildProcess(String name, ProcessBuilder builder, Path output) throws IOException {
        this.name = name;
        this.output = output;
        earlierCpuNanos = endedChildrenCpuNanos();
        process = builder.redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Waits for the end, and throws unless the program succeeded. */
    public Usage await() throws IOException, InterruptedException {
        long peakBytes = 0;
        while (isRunningAfterAPause()) {
            peakBytes = Math.max(peakBytes, peakBytes());
        }
        long elapsedNanos = System.nanoTime() - startNanos;
        if (process.exitValue() != 0) {
            throw failure("exited with " + process.exitValue());
        }
        return new Usage(elapsedNanos, endedChildrenCpuNanos() - earlierCpuNanos, peakBytes, printed());
    }

    /** Waits until the program has printed something, and throws if it ends without. */
    public MatchResult awaitOutput(Pattern wanted) throws IOException, InterruptedException {
        while (true) {
            boolean running = isRunningAfterAPause();
            Matcher matcher = wanted.matcher(printed());
            if (matcher.find()) {
                return matcher.toMatchResult();
            }
            if (!running) {
                throw failure("ended without printing what was expected");
            }
        }
    }

    private boolean isRunningAfterAPause() throws IOException, InterruptedException {
        if (System.nanoTime() - startNanos > TimeUnit.MINUTES.toNanos(LIMIT_MINUTES)) {
            throw failure("was still running after " + LIMIT_MINUTES + " minutes");
        }
        return !process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS);
    }

    private IOException failure(String what) throws IOException {
        String lastLine = printed().strip().lines().reduce("no output", (earlier, later) -> later);
        return new IOException(name + " " + what + ": " + UserText.printable(lastLine));
    }

    private String printed() throws IOException {
        return new String(Files.readAllBytes(output), StandardCharsets.UTF_8);
    }

    private long peakBytes() {
        try {
            Matcher peak = PEAK.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
            return peak.find() ? 1024 * Long.parseLong(peak.group(1)) : 0;
        } catch (IOException justEnded) {
            return 0;
        }
    }

    /** The fields cutime and cstime of proc(5), which are the 14th and 15th after the program's name. */
    private static long endedChildrenCpuNanos() throws IOException {
        String stat = Files.readString(OWN_STAT);
        String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
        return TICK_NANOS * (Long.parseLong(fields[13]) + Long.parseLong(fields[14]));
    }
}
