package org.merp.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.TransferStatus;

/** A sender whose every packet the test chooses. Its flows carry a {@link PatternSource}. */
final class HandSender implements AutoCloseable {
    static final int SEGMENT_BYTES = 1000;

    private final DatagramSocket socket = new DatagramSocket(LoopbackEndpoints.ANY_PORT);
    private final InetSocketAddress receiver;
    private long stamp;

    HandSender(InetSocketAddress receiver) throws IOException {
        this.receiver = receiver;
        socket.setSoTimeout(30_000);
    }

    /** One flow. Each method sends a packet and returns its answer. */
    final class Flow {
        private final int id;
        private final long sizeBytes;

        Flow(int id, long sizeBytes) {
            this.id = id;
            this.sizeBytes = sizeBytes;
        }

        Header syn(String name) throws IOException {
            return ask(header(PacketType.SYN, 0), name.getBytes(UTF_8));
        }

        Header data(int sequence) throws IOException {
            Header header = header(PacketType.DATA, sequence);
            ByteBuffer payload = ByteBuffer.allocate(header.dataBytes());
            new PatternSource(sizeBytes).read(header.offsetBytes(), payload);
            return ask(header, payload.array());
        }

        Header det() throws IOException {
            return ask(header(PacketType.DET, 0), new byte[0]);
        }

        /** Sends the SYN and the first segment. */
        TransferStatus start(String name) throws IOException {
            syn(name);
            return data(0).status;
        }

        /** Repeats FIN until there is an outcome. */
        TransferStatus fin() throws IOException {
            TransferStatus status;
            do {
                status = ask(header(PacketType.FIN, 0), new byte[0]).status;
            } while (status == TransferStatus.PENDING);
            return status;
        }

        Header header(PacketType type, int sequence) {
            Header header = new Header();
            header.type = type;
            header.transferId = id;
            header.sizeBytes = sizeBytes;
            header.segmentBytes = SEGMENT_BYTES;
            header.sequence = sequence;
            header.ageNanos = ++stamp;
            return header;
        }
    }

    Flow flow(int id, long sizeBytes) {
        return new Flow(id, sizeBytes);
    }

    static byte[] datagram(Header header, byte[] payload) {
        ByteBuffer bytes = ByteBuffer.allocate(HeaderCodec.BYTES + payload.length);
        HeaderCodec.encode(
                header, bytes.position(HeaderCodec.BYTES).put(payload).flip());
        return bytes.array();
    }

    void send(byte[] datagram) throws IOException {
        socket.send(new DatagramPacket(datagram, datagram.length, receiver));
    }

    Header ask(Header header, byte[] payload) throws IOException {
        send(datagram(header, payload));
        Header answer;
        do {
            answer = nextAnswer();
        } while (answer.ageNanos != header.ageNanos);
        return answer;
    }

    Header nextAnswer() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[HeaderCodec.BYTES], HeaderCodec.BYTES);
        socket.receive(packet);
        return HeaderCodec.decode(ByteBuffer.wrap(packet.getData())).orElseThrow();
    }

    @Override
    public void close() {
        socket.close();
    }
}
