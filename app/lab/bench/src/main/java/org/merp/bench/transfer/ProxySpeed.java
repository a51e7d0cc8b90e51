package org.merp.bench.transfer;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.BenchWorkspace;
import org.merp.bench.measure.MissingInputException;
import org.merp.experiment.result.SortedSample;
import org.merp.text.QuantityText;

/** What iperf3 gets over TCP on loopback through two {@code merp proxy} processes, and through two socat relays. */
public final class ProxySpeed {
    private static final String FAR = "127.0.0.2";
    private static final Pattern PEERS = Pattern.compile("peers=\\S+:(\\d+)\\s");
    private static final Pattern FORWARD = Pattern.compile("forward=\\S+:(\\d+)\\s");
    private static final Pattern RELAYING = Pattern.compile("listening on .*:(\\d+)\\s");

    private ProxySpeed() {}

    public static List<BenchFigure> measure(BenchSetup setup)
            throws MissingInputException, IOException, InterruptedException {
        BenchWorkspace.require("iperf3", "iperf3");
        BenchWorkspace.require("socat", "socat");
        setup.progress().accept("iperf3 through two proxies, and through two socat relays");
        try (BenchWorkspace workspace = BenchWorkspace.temporary()) {
            int port = Iperf.freePort();
            Files.writeString(workspace.file("key"), UUID.randomUUID().toString());
            List<String> ways = new ArrayList<>(List.of(
                    socat(workspace, port), socat(workspace, port, "-b262144"), proxies(workspace, setup, port)));
            if (!setup.quick()) {
                ways.add(proxies(workspace, setup, port, "--key-file=key"));
            }
            int warming = setup.size(2, 0);
            double[][] bps = new double[4][warming + setup.size(3, 1)];
            for (int round = 0; round < bps[0].length; round++) {
                for (int way = 0; way < ways.size(); way++) {
                    bps[way][round] = Iperf.relayedBps(workspace, FAR, port, ways.get(way), "-t" + setup.size(3, 1));
                }
            }
            double[] medians = Stream.of(bps)
                    .mapToDouble(each -> new SortedSample(Arrays.stream(each).skip(warming)).median())
                    .toArray();
            BenchFigure plain =
                    figure("two proxies", medians[2], "", medians[0]).atLeast(0.5);
            return setup.quick()
                    ? List.of(plain)
                    : List.of(
                            plain,
                            figure("two proxies with a key", medians[3], "", medians[0]),
                            figure("two proxies", medians[2], " with buffers of 256 KiB", medians[1]));
        }
    }

    private static BenchFigure figure(String ours, double oursBps, String how, double socatBps) {
        String detail =
                QuantityText.number(oursBps / 1e9) + " against " + QuantityText.number(socatBps / 1e9) + " Gbit/s";
        return BenchFigure.of(
                ours + ", bytes a second over two socat relays" + how, oursBps / socatBps, BenchFigure.TIMES, detail);
    }

    /** Returns the port at which they take connections. */
    private static String proxies(BenchWorkspace workspace, BenchSetup setup, int serverPort, String... options)
            throws IOException, InterruptedException {
        List<String> proxy = new ArrayList<>(setup.merp());
        proxy.addAll(List.of("proxy", "--listen=0", "--rate=100G"));
        proxy.addAll(List.of(options));
        String peers = workspace
                .start("merp proxy", proxy, "--bind=" + FAR, "--port=0", "--allow=" + serverPort)
                .awaitOutput(PEERS)
                .group(1);
        return workspace
                .start("merp proxy", proxy, "--port=" + peers, "--forward=0:" + FAR + ":" + serverPort)
                .awaitOutput(FORWARD)
                .group(1);
    }

    /** The same. */
    private static String socat(BenchWorkspace workspace, int serverPort, String... options)
            throws IOException, InterruptedException {
        List<String> socat = new ArrayList<>(List.of("socat", "-d", "-d"));
        socat.addAll(List.of(options));
        String second = workspace
                .start("socat", socat, "TCP4-LISTEN:0,fork,bind=" + FAR, "TCP4:" + FAR + ":" + serverPort)
                .awaitOutput(RELAYING)
                .group(1);
        return workspace
                .start("socat", socat, "TCP4-LISTEN:0,fork,bind=127.0.0.1", "TCP4:" + FAR + ":" + second)
                .awaitOutput(RELAYING)
                .group(1);
    }
}
