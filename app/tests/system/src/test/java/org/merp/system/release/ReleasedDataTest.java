package org.merp.system.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.cli.Main;
import org.merp.experiment.result.Metric;
import org.merp.experiment.result.Results;
import org.merp.experiment.store.ResultFolder;
import org.merp.transport.Endpoint;
import org.merp.transport.Inbox;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/** The second promise: what a release stored, or sent, is still understood. That release made every file used here. */
class ReleasedDataTest {
    static final Path RELEASE = Path.of(System.getProperty("merp.home"), "app/tests/system/src/test/released/c471c2c");

    @TempDir
    Path folder;

    /** {@code scenarios.txt} has each one's {@link ScenarioDigest}, as the release understood it. */
    @Test
    void scenariosMeanWhatTheyMeant() throws IOException {
        List<String> digests = Files.readAllLines(RELEASE.resolve("scenarios.txt"));

        assertThat(digests).hasSizeGreaterThan(10);
        for (String line : digests) {
            assertThat(ScenarioDigest.of(RELEASE.resolve("scenarios").resolve(line.split(" ")[0])))
                    .contains(line.split(" "));
        }
    }

    @Test
    void resultsOpenWholeAndGiveTheFiguresThatWereStored() throws IOException {
        Path stored = RELEASE.resolve("results");
        Results results = ResultFolder.read(stored);

        assertThat(results.runs())
                .hasSize(4)
                .allSatisfy(run -> assertThat(run.flows()).hasSize(40));
        assertThat(results.runs()).anyMatch(run -> run.timeline().isPresent());
        JsonNode schemes = new ObjectMapper()
                .readTree(stored.resolve("summary.json").toFile())
                .get("schemes");
        for (String scheme : List.of("merp", "pfabric")) {
            for (Metric metric : List.of(Metric.MEAN_FCT, Metric.WORST_RATIO, Metric.DEADLINES_MET)) {
                assertThat(results.estimate(scheme, metric).mean() / (metric.isTime() ? 1e9 : 1))
                        .isCloseTo(
                                schemes.get(scheme)
                                        .get(metric.key())
                                        .get("mean")
                                        .asDouble(),
                                withinPercentage(0.001));
            }
        }
    }

    @Test
    void aReportIsRebuiltFromStoredResults() throws IOException {
        Path stored = RELEASE.resolve("results");
        try (Stream<Path> files = Files.walk(stored).skip(1)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(stored.relativize(file)));
            }
        }

        assertThat(Main.commandLine()
                        .setOut(new PrintWriter(new StringWriter()))
                        .execute("report", folder.toString()))
                .isZero();
        assertThat(folder.resolve("report.html")).content().contains("pfabric");
    }

    @Test
    void everyCapturedPacketDecodesAndEncodesToTheSameBytes() throws IOException {
        assertThat(captured("")).hasSizeGreaterThan(10).allSatisfy(packet -> {
            byte[] again = packet.clone();
            Arrays.fill(again, 0, HeaderCodec.BYTES, (byte) 0);
            HeaderCodec.encode(HeaderCodec.decode(ByteBuffer.wrap(packet)).orElseThrow(), ByteBuffer.wrap(again));
            assertThat(again).isEqualTo(packet);
        });
    }

    @Test
    @Timeout(20)
    void aReleasedSendersPacketsDeliverItsFile() throws Exception {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (Endpoint endpoint = Endpoint.open(TransportSettings.defaults());
                DatagramSocket sender = new DatagramSocket(0, loopback)) {
            sender.connect(endpoint.listen(
                    new InetSocketAddress(loopback, 0), Inbox.folder(folder), ReceiveLimits.defaults()));
            sender.setSoTimeout(10_000);
            List<byte[]> packets = captured("sender");
            for (byte[] packet : packets) {
                sender.send(new DatagramPacket(packet, packet.length));
            }
            byte[] fin = packets.get(packets.size() - 1);
            DatagramPacket answer = new DatagramPacket(new byte[HeaderCodec.BYTES], HeaderCodec.BYTES);
            Header header;
            do {
                sender.send(new DatagramPacket(fin, fin.length));
                sender.receive(answer);
                header = HeaderCodec.decode(ByteBuffer.wrap(answer.getData())).orElseThrow();
            } while (header.type != PacketType.FINACK || header.status != TransferStatus.OK);
        }

        assertThat(folder.resolve("numbers.txt"))
                .hasContent(
                        IntStream.rangeClosed(1, 2000).mapToObj(n -> n + "\n").collect(Collectors.joining()));
    }

    private static List<byte[]> captured(String from) throws IOException {
        return Files.readAllLines(RELEASE.resolve("packets.txt")).stream()
                .filter(line -> line.startsWith(from))
                .map(line -> HexFormat.of().parseHex(line.split(" ")[1]))
                .toList();
    }
}
