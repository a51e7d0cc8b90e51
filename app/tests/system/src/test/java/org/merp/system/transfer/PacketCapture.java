package org.merp.system.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.PacketType;

/** The packets that an interface receives for a UDP port, as tshark sees them. */
final class PacketCapture implements AutoCloseable {
    private static final int ETHERNET_HEADER_BYTES = 14;
    private static final int TYPE_AT = 8;
    private static final int FLAGS_AT = 9;

    /** @param bytes with its IP header */
    record Packet(int bytes, boolean mayBeFragmented) {}

    private final Process tshark;
    private final BufferedReader output;

    PacketCapture(ScratchNamespace host, String device, int port) throws Exception {
        assumeTrue(!host.run("command -v tshark || true").isEmpty(), "needs tshark");
        String fields = "-T fields -e frame.len -e ip.flags.df -e udp.payload";
        tshark = host.start(
                "sh", "-c", "exec tshark -nl -s 128 -B 16 -i " + device + " " + fields + " udp dst port " + port);
        output = tshark.inputReader(UTF_8);
        String line;
        do {
            line = nextLine();
        } while (!line.contains("Capture started"));
    }

    /** The packets up to the FIN of a flow that has succeeded. */
    List<Packet> flow() throws IOException {
        List<Packet> packets = new ArrayList<>();
        while (true) {
            List<String> fields = Splitter.on('\t').splitToList(nextLine());
            if (fields.size() == 3) {
                int bytes = Integer.parseInt(fields.get(0)) - ETHERNET_HEADER_BYTES;
                packets.add(new Packet(bytes, List.of("0", "False").contains(fields.get(1))));
                ByteBuffer header = ByteBuffer.wrap(HexFormat.of().parseHex(fields.get(2)));
                if (header.get(TYPE_AT) == PacketType.FIN.code() && (header.get(FLAGS_AT) & Header.ABANDON) == 0) {
                    return packets;
                }
            }
        }
    }

    /** SIGTERM lets it delete its temporary file. */
    @Override
    public void close() {
        tshark.destroy();
        tshark.onExit().join();
    }

    private String nextLine() throws IOException {
        return Objects.requireNonNull(output.readLine(), "tshark has ended");
    }
}
