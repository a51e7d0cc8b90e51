package org.merp.bench.transfer;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.merp.bench.measure.BenchFigure;
import org.merp.bench.measure.BenchSetup;
import org.merp.bench.measure.ProcessUsage;
import org.merp.experiment.result.SortedSample;
import org.merp.text.QuantityText;
import org.merp.transport.Endpoint;
import org.merp.transport.ReceiveLimits;
import org.merp.transport.Sink;
import org.merp.transport.Source;
import org.merp.transport.protocol.TransportSettings;

/**
 * The processor time of both ends for a long transfer on loopback, from memory to memory, by the Java API and by kernel
 * TCP. Each receiver copies the bytes to an array, and compares a sample of them.
 */
public final class BulkCost {
    private static final int BLOCK_BYTES = 256 << 10;
    private static final int LOOPBACK_PACKET_BYTES = 65_535;
    private static final byte[] NOISE = new byte[2 * BLOCK_BYTES];

    static {
        new SplittableRandom(1).nextBytes(NOISE);
        System.arraycopy(NOISE, 0, NOISE, BLOCK_BYTES, BLOCK_BYTES);
    }

    private BulkCost() {}

    public static List<BenchFigure> measure(BenchSetup setup) throws IOException, InterruptedException {
        // The default rate would be a ceiling.
        TransportSettings settings = TransportSettings.defaults().withLineRateBps(100_000_000_000L);
        return List.of(
                compare(setup, settings, "").atMost(2.5),
                compare(setup, settings.withPacketBytes(LOOPBACK_PACKET_BYTES), ", in packets as large as TCP's"),
                compare(
                        setup,
                        settings.withPacketBytes(TransportSettings.ETHERNET_PACKET_BYTES),
                        ", in packets of 1,500 bytes"));
    }

    private static BenchFigure compare(BenchSetup setup, TransportSettings settings, String how)
            throws IOException, InterruptedException {
        long sizeBytes = (long) BLOCK_BYTES * setup.size(8000, 4);
        String what = "a transfer of " + QuantityText.size((double) sizeBytes) + how + ", processor time over TCP's";
        setup.progress().accept(what);
        int warming = setup.size(3, 0);
        double[] ours = new double[warming + setup.size(5, 1)];
        double[] theirs = new double[ours.length];
        try (Endpoint sender = Endpoint.open(settings);
                Endpoint receiver = Endpoint.open(settings)) {
            InetSocketAddress address =
                    receiver.listen(TcpPair.ANY_PORT, (from, name, size) -> new Reader(), ReceiveLimits.defaults());
            for (int round = 0; round < ours.length; round++) {
                long startNanos = ProcessUsage.cpuNanos();
                sender.send(address, "bulk", noise(sizeBytes)).await();
                long middleNanos = ProcessUsage.cpuNanos();
                sendByTcp(sizeBytes);
                ours[round] = (double) (middleNanos - startNanos) / sizeBytes;
                theirs[round] = (double) (ProcessUsage.cpuNanos() - middleNanos) / sizeBytes;
            }
        }
        double merp = new SortedSample(Arrays.stream(ours).skip(warming)).median();
        double tcp = new SortedSample(Arrays.stream(theirs).skip(warming)).median();
        return BenchFigure.of(
                what,
                merp / tcp,
                BenchFigure.TIMES,
                QuantityText.number(merp) + " against " + QuantityText.number(tcp) + " s a GB");
    }

    private static Source noise(long sizeBytes) {
        return new Source() {
            @Override
            public long sizeBytes() {
                return sizeBytes;
            }

            @Override
            public void read(long offsetBytes, ByteBuffer into) {
                into.put(NOISE, (int) (offsetBytes % BLOCK_BYTES), into.remaining());
            }
        };
    }

    private static void sendByTcp(long sizeBytes) throws IOException {
        try (TcpPair tcp = new TcpPair(BulkCost::receiveByTcp)) {
            for (long sent = 0; sent < sizeBytes; sent += BLOCK_BYTES) {
                tcp.client.getOutputStream().write(NOISE, 0, BLOCK_BYTES);
            }
            tcp.client.shutdownOutput();
            if (new DataInputStream(tcp.client.getInputStream()).readLong() != sizeBytes) {
                throw new IOException("TCP delivered another number of bytes");
            }
        }
    }

    private static void receiveByTcp(Socket client) throws IOException {
        byte[] block = new byte[BLOCK_BYTES];
        long offset = 0;
        for (int count; (count = client.getInputStream().read(block)) > 0; offset += count) {
            check(offset, block);
        }
        client.getOutputStream()
                .write(ByteBuffer.allocate(Long.BYTES).putLong(offset).array());
    }

    private static void check(long offsetBytes, byte[] block) throws IOException {
        if (block[0] != NOISE[(int) (offsetBytes % BLOCK_BYTES)]) {
            throw new IOException("byte " + offsetBytes + " is wrong");
        }
    }

    private static final class Reader implements Sink {
        private final byte[] block = new byte[BLOCK_BYTES];

        @Override
        public void write(long offsetBytes, ByteBuffer bytes) throws IOException {
            for (long offset = offsetBytes; bytes.hasRemaining(); offset += BLOCK_BYTES) {
                bytes.get(block, 0, Math.min(BLOCK_BYTES, bytes.remaining()));
                check(offset, block);
            }
        }

        @Override
        public void commit(long lastByteNanos) {}

        @Override
        public void abort(String reason) {}
    }
}
