package org.merp.bench.transfer;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.BenchWorkspace;
import org.merp.bench.measure.ChildProcess;
import org.merp.bench.measure.MissingInputException;
import org.merp.experiment.result.SortedSample;
import org.merp.text.QuantityText;

/**
 * The payload delivered each second on loopback by {@code merp send} and by iperf3, each by its own clock. The files
 * are in memory, so that no disk is measured.
 */
public final class SendSpeed {
    private static final Path MEMORY = Path.of("/dev/shm");
    private static final int MEGABYTE = 1_000_000;
    private static final Pattern LISTENING = Pattern.compile("listening on (127\\.0\\.0\\.1:\\d+),");
    private static final Pattern SENT = Pattern.compile("(?m)^sent .*\\(([\\d,.]+) Mbit/s\\)");

    private SendSpeed() {}

    public static List<BenchFigure> measure(BenchSetup setup)
            throws MissingInputException, IOException, InterruptedException {
        BenchWorkspace.require("iperf3", "iperf3");
        int megabytes = setup.size(2_000, 1);
        long sizeBytes = (long) megabytes * MEGABYTE;
        if (!Files.isWritable(MEMORY) || Files.getFileStore(MEMORY).getUsableSpace() <= 2 * sizeBytes) {
            throw new MissingInputException("it needs " + QuantityText.size(2.0 * sizeBytes) + " free in " + MEMORY);
        }
        String what =
                "merp send of " + QuantityText.size((double) sizeBytes) + ", payload delivered a second over iperf3's";
        setup.progress().accept(what);
        double[] ours = new double[setup.size(3, 1)];
        double[] whole = new double[ours.length];
        double[] theirs = new double[ours.length];
        try (BenchWorkspace workspace = BenchWorkspace.in(MEMORY)) {
            Path file = writeNoise(workspace.file("data"), megabytes);
            String address = workspace
                    .start("merp receive", setup.merp(), "receive", "--port=0", "--dir=inbox")
                    .awaitOutput(LISTENING)
                    .group(1);
            for (int round = 0; round < ours.length; round++) {
                // The default rate would be a ceiling.
                ChildProcess send = workspace.start(
                        "merp send", setup.merp(), "send", "--rate=100G", "--packet-bytes=1500", address, file);
                whole[round] = sizeBytes * 8e9 / send.await().elapsedNanos();
                String megabits = send.awaitOutput(SENT).group(1);
                ours[round] = 1e6 * Double.parseDouble(megabits.replace(",", ""));
                Path stored = workspace.file("inbox/data");
                checkSame(file, stored);
                Files.delete(stored);
                theirs[round] = Iperf.deliveredBps(workspace, setup.size(3, 1));
            }
        }
        SortedSample merp = new SortedSample(Arrays.stream(ours));
        SortedSample iperf = new SortedSample(Arrays.stream(theirs));
        String detail = text(merp) + " against " + text(iperf) + "; with the JVM's start, "
                + text(new SortedSample(Arrays.stream(whole)));
        return List.of(BenchFigure.of(what, merp.median() / iperf.median(), BenchFigure.TIMES, detail)
                .atLeast(1));
    }

    static void checkSame(Path sent, Path stored) throws IOException {
        long offset = Files.mismatch(sent, stored);
        if (offset >= 0) {
            throw new IOException("the file that merp receive stored differs at byte " + offset);
        }
    }

    private static String text(SortedSample bps) {
        return QuantityText.number(bps.median() / 1e9) + " Gbit/s (" + QuantityText.number(bps.quantile(0) / 1e9)
                + " to " + QuantityText.number(bps.quantile(1) / 1e9) + ")";
    }

    private static Path writeNoise(Path file, int megabytes) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        byte[] block = new byte[MEGABYTE];
        try (OutputStream out = Files.newOutputStream(file)) {
            for (int i = 0; i < megabytes; i++) {
                random.nextBytes(block);
                out.write(block);
            }
        }
        return file;
    }
}
