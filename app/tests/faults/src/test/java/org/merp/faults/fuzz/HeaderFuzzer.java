package org.merp.faults.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.merp.core.flow.FlowKey;
import org.merp.transport.protocol.HostScheduler;
import org.merp.transport.protocol.Receiver;
import org.merp.transport.protocol.Sender;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;

/** Any datagram is refused, or is one that encodes again and that a sender, a receiver and a scheduler can take. */
public final class HeaderFuzzer {
    private static final int CHECK_AT = 56;
    private static final long SECOND_NANOS = 1_000_000_000;

    private HeaderFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        HeaderCodec.decode(ByteBuffer.wrap(input));
        byte[] datagram = withRightCheck(input, 0);
        HeaderCodec.decode(ByteBuffer.wrap(datagram)).ifPresent(header -> {
            byte[] again = datagram.clone();
            HeaderCodec.encode(header, ByteBuffer.wrap(again));
            assertThat(HeaderCodec.decode(ByteBuffer.wrap(again))).isPresent();
            if (header.type.isAnswer()) {
                giveToSender(header);
            } else {
                assertThat(Arrays.mismatch(datagram, 12, datagram.length, again, 12, again.length))
                        .isNegative();
                giveToReceiver(header);
            }
        });
    }

    /** A copy with the CRC that a fuzzer would never guess, for the datagram that runs from an offset to the end. */
    static byte[] withRightCheck(byte[] input, int at) {
        byte[] bytes = input.clone();
        if (bytes.length >= at + HeaderCodec.BYTES) {
            CRC32C crc = new CRC32C();
            crc.update(bytes, at, 10);
            crc.update(bytes, at + 28, CHECK_AT - 28);
            crc.update(bytes, at + HeaderCodec.BYTES, bytes.length - at - HeaderCodec.BYTES);
            ByteBuffer.wrap(bytes).putInt(at + CHECK_AT, (int) crc.getValue());
        }
        return bytes;
    }

    private static void giveToReceiver(Header packet) {
        packet.toReport(new FlowKey(1, 2, 3, 4), "h1", "h2", HeaderCodec.WIRE_BYTES);
        Receiver receiver = new Receiver(packet);
        if (receiver.accept(packet)) {
            assertThat(packet.offsetBytes() + packet.dataBytes()).isBetween(0L, packet.sizeBytes);
        }
        receiver.answer(packet);
    }

    /** One answer, however strange, confirms no flow that has data still to send, and stops none from timing out. */
    private static void giveToSender(Header answer) {
        TransportSettings settings = TransportSettings.defaults().withPeerTimeoutNanos(SECOND_NANOS / 10);
        Sender sender = new Sender(answer.transferId, 1_000_000, 0, settings, 0);
        HostScheduler<Sender> host = new HostScheduler<>(settings, new Nowhere(), 0);
        host.add(sender, sender);
        long nowNanos = 0;
        for (int turn = 0; turn < 100_000 && !sender.isDone(); turn++) {
            if (turn == 20) {
                sender.receive(answer, nowNanos += SECOND_NANOS / 1000);
            }
            if (!host.poll(nowNanos)) {
                nowNanos = Math.max(nowNanos, host.nextNanos());
            }
        }
        assertThat(sender.failure()).isPresent();
    }

    private static final class Nowhere implements HostScheduler.Output<Sender> {
        @Override
        public void send(Sender flow, Header header) {}

        @Override
        public void ended(Sender flow) {}
    }
}
