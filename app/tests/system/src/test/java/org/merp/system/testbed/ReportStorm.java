package org.merp.system.testbed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import org.merp.core.flow.Urgency;
import org.merp.linux.NamespaceThreads;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;

/**
 * Run at the prompt of a star of four P4 hosts, with flows a second, seconds and a file. It sends only headers, so it
 * offers a controller more flows than software switches could carry.
 *
 * <p>From h1 to h2 go the SYN and, 200 ms later, the FIN of flows whose sizes spread evenly over the decades from
 * 100 KB to 100 MB. From h3 to h4 go longer flows one at a time, each probing until a packet arrives with the rate
 * of its rule. The file gets, for each of those, the microseconds from its SYN until then.
 */
final class ReportStorm {
    static final long LEAST_BYTES = 100_000;

    private static final long LONG_FLOW_BYTES = 100_000_000_000L;
    private static final long LIFE_NANOS = 200_000_000;
    private static final long PROBE_NANOS = 200_000;
    private static final long REPORT_NANOS = 250_000_000;
    private static final long PAUSE_NANOS = 20_000_000;
    private static final long GIVE_UP_NANOS = 10_000_000_000L;
    private static final int PORTS = 50_000;
    private static final int FIRST_PORT = 10_000;

    private ReportStorm() {}

    public static void main(String[] args) throws Exception {
        int flowsPerSecond = Integer.parseInt(args[0]);
        int seconds = Integer.parseInt(args[1]);
        DatagramChannel crowd = open(1);
        DatagramChannel receiver = open(4).bind(address(4, 9000));
        receiver.configureBlocking(false);
        long endNanos = System.nanoTime() + seconds * 1_000_000_000L;
        Thread storm = new Thread(() -> offer(crowd, flowsPerSecond, seconds));
        storm.start();
        List<String> micros = new ArrayList<>();
        while (System.nanoTime() < endNanos) {
            try (DatagramChannel sender = open(3)) {
                micros.add(Long.toString(untilRuleNanos(sender, receiver, micros.size()) / 1000));
            }
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        storm.join();
        Files.write(Path.of(args[2]), micros);
    }

    private static void offer(DatagramChannel socket, int flowsPerSecond, int seconds) {
        long[] sizes = new Random(1)
                .doubles((long) flowsPerSecond * seconds)
                .mapToLong(share -> (long) (LEAST_BYTES * Math.pow(1000, share)))
                .toArray();
        int alive = (int) (LIFE_NANOS * flowsPerSecond / 1_000_000_000);
        long startNanos = System.nanoTime();
        for (int step = 0; step < sizes.length + alive; step++) {
            LockSupport.parkNanos(startNanos + step * 1_000_000_000L / flowsPerSecond - System.nanoTime());
            if (step < sizes.length) {
                send(socket, address(2, FIRST_PORT + step % PORTS), header(PacketType.SYN, step, sizes[step], 0));
            }
            int old = step - alive;
            if (old >= 0) {
                send(socket, address(2, FIRST_PORT + old % PORTS), header(PacketType.FIN, old, sizes[old], LIFE_NANOS));
            }
        }
    }

    private static long untilRuleNanos(DatagramChannel sender, DatagramChannel receiver, int id) throws IOException {
        InetSocketAddress to = address(4, 9000);
        long startNanos = System.nanoTime();
        send(sender, to, header(PacketType.SYN, id, LONG_FLOW_BYTES, 0));
        long ageNanos = 0;
        long reportNanos = REPORT_NANOS;
        while (!sawRule(receiver, id) && ageNanos < GIVE_UP_NANOS) {
            Header probe = header(PacketType.DET, id, LONG_FLOW_BYTES, ageNanos);
            // Like a real sender it reports again, since a switch that is flooded drops reports.
            if (ageNanos < reportNanos) {
                probe.flags = 0;
            } else {
                reportNanos = ageNanos + REPORT_NANOS;
            }
            send(sender, to, probe);
            LockSupport.parkNanos(PROBE_NANOS + ageNanos / 20);
            ageNanos = System.nanoTime() - startNanos;
        }
        send(sender, to, header(PacketType.FIN, id, LONG_FLOW_BYTES, ageNanos));
        return ageNanos;
    }

    private static boolean sawRule(DatagramChannel receiver, int id) throws IOException {
        ByteBuffer datagram = ByteBuffer.allocate(HeaderCodec.BYTES);
        while (receiver.receive(datagram.clear()) != null) {
            Header header = HeaderCodec.decode(datagram.flip()).orElseThrow();
            if (header.transferId == id && header.esrKbps < Header.MAX_KBPS) {
                return true;
            }
        }
        return false;
    }

    private static Header header(PacketType type, int id, long sizeBytes, long ageNanos) {
        Header header = new Header();
        header.type = type;
        header.flags = Header.REPORT;
        header.transferId = id;
        header.sizeBytes = sizeBytes;
        header.remainingBytes = type == PacketType.FIN ? 0 : sizeBytes;
        header.ageNanos = ageNanos;
        header.urgency = Urgency.encode((double) sizeBytes, id);
        header.segmentBytes = 1500 - HeaderCodec.WIRE_BYTES;
        return header;
    }

    private static void send(DatagramChannel socket, InetSocketAddress to, Header header) {
        ByteBuffer datagram = ByteBuffer.allocate(HeaderCodec.BYTES);
        HeaderCodec.encode(header, datagram);
        try {
            socket.setOption(StandardSocketOptions.IP_TOS, header.dscp() << 2).send(datagram, to);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    private static InetSocketAddress address(int host, int port) {
        return new InetSocketAddress("10.0.0." + host, port);
    }

    private static DatagramChannel open(int host) throws Exception {
        var inHost = Executors.newSingleThreadExecutor(new NamespaceThreads(Path.of("/dev/shm/namespaces/h" + host)));
        try {
            return inHost.submit(() -> DatagramChannel.open()).get();
        } finally {
            inHost.shutdown();
        }
    }
}
