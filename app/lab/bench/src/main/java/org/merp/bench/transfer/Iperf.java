package org.merp.bench.transfer;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.merp.bench.measure.BenchWorkspace;
import org.merp.bench.measure.ChildProcess;
import org.merp.experiment.workload.Flow;

/** iperf3 on loopback, as fast as it can send. */
final class Iperf {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int DATAGRAM_BYTES = Flow.PACKET_BYTES - 20 - 8;
    private static final long BUFFER_BYTES = 4 << 20;
    private static final Pattern LISTENING = Pattern.compile("listening");

    private Iperf() {}

    /** What the receiver got over UDP, with MERP's datagram size and socket buffers. Every byte counts as payload. */
    static double deliveredBps(BenchWorkspace workspace, int seconds) throws IOException, InterruptedException {
        List<String> iperf = List.of("iperf3", "-p", Integer.toString(freePort()));
        ChildProcess server = workspace.start("iperf3's server", iperf, "-s", "-1", "-B", LOOPBACK, "--forceflush");
        server.awaitOutput(LISTENING);
        String report = workspace
                .start(
                        "iperf3",
                        iperf,
                        "-c",
                        LOOPBACK,
                        "-u",
                        "-b0",
                        "-l" + DATAGRAM_BYTES,
                        "-w" + bufferBytes(),
                        "-t" + seconds,
                        "-J")
                .await()
                .output();
        server.await();
        return receivedBps(report);
    }

    /** What a server got over TCP from a client that connects to a relay's port on loopback. */
    static double relayedBps(BenchWorkspace workspace, String host, int port, String relayPort, String length)
            throws IOException, InterruptedException {
        ChildProcess server =
                workspace.start("iperf3's server", List.of("iperf3"), "-s1", "-B" + host, "-p" + port, "--forceflush");
        server.awaitOutput(LISTENING);
        String report = workspace
                .start("iperf3", List.of("iperf3"), "-c" + LOOPBACK, "-p" + relayPort, length, "-J")
                .await()
                .output();
        server.await();
        return receivedBps(report);
    }

    private static double receivedBps(String report) throws IOException {
        JsonNode json = new ObjectMapper().readTree(report);
        JsonNode bps = json.at("/end/sum_received/bits_per_second");
        if (!(bps.asDouble() > 0)) {
            throw new IOException("iperf3 gave no rate for its receiver: "
                    + json.path("error").asText("it needs 3.11 or later"));
        }
        return bps.asDouble();
    }

    /** iperf3 fails if the kernel grants less than it asks for. */
    private static long bufferBytes() throws IOException {
        long bytes = BUFFER_BYTES;
        for (String limit : List.of("rmem_max", "wmem_max")) {
            Path file = Path.of("/proc/sys/net/core", limit);
            if (Files.exists(file)) {
                bytes = Math.min(bytes, Long.parseLong(Files.readAllLines(file).get(0)));
            }
        }
        return bytes;
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
