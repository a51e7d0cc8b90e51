package org.merp.bench.forwarding;

import com.sun.jna.Memory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.List;
import org.merp.linux.Libc;
import org.merp.linux.NetworkDevice;

/**
 * Sends frames into one interface as fast as they arrive at another. It keeps a window of them in the forwarder, so
 * that one is never idle and never drops any. Each system call moves a batch, so that little time is the pump's own.
 */
final class FramePump {
    private static final int AF_PACKET = 17;
    private static final int SOCK_RAW = 3;
    private static final int SOL_SOCKET = 1;
    private static final int SO_RCVTIMEO = 20;
    private static final int MSG_WAITFORONE = 0x10000;
    private static final short IPV4 = 0x0800;
    private static final int WINDOW = 32;
    private static final int FRAME_BYTES = 2048;

    // A struct mmsghdr, then its struct iovec, then its frame, each in a block of its own.
    private static final int MESSAGE_BYTES = 64;
    private static final int VECTORS_AT = WINDOW * MESSAGE_BYTES;
    private static final int FRAMES_AT = VECTORS_AT + WINDOW * 16;

    private final int sender;
    private final int receiver;
    private final Memory outgoing;
    private final Memory incoming;

    FramePump(NetworkDevice from, NetworkDevice to, List<byte[]> frames) {
        sender = socket(from, (short) 0);
        receiver = socket(to, IPV4);
        Libc.C.setsockopt(receiver, SOL_SOCKET, SO_RCVTIMEO, new int[] {5, 0, 0, 0}, 16);
        outgoing = messages(frames);
        incoming = messages(frames.stream().map(frame -> new byte[frame.length]).toList());
    }

    double packetsPerSecond(Duration turn) throws IOException {
        long startNanos = System.nanoTime();
        long arrived = 0;
        int inside = 0;
        do {
            if (System.nanoTime() - startNanos < turn.toNanos()) {
                inside += Libc.C.sendmmsg(sender, outgoing, WINDOW - inside, 0);
            }
            int count = Libc.C.recvmmsg(receiver, incoming, WINDOW, MSG_WAITFORONE, null);
            if (count < 0) {
                throw new IOException("a forwarder lost a frame");
            }
            inside -= count;
            arrived += count;
        } while (inside > 0 || System.nanoTime() - startNanos < turn.toNanos());
        return arrived * 1e9 / (System.nanoTime() - startNanos);
    }

    ByteBuffer lastArrival() {
        return ByteBuffer.wrap(incoming.getByteArray(FRAMES_AT, incoming.getInt(MESSAGE_BYTES - 8)));
    }

    private static int socket(NetworkDevice device, short etherType) {
        int socket = Libc.C.socket(AF_PACKET, SOCK_RAW, 0);
        ByteBuffer address = ByteBuffer.allocate(20).order(ByteOrder.nativeOrder());
        address.putShort((short) AF_PACKET)
                .putShort(Short.reverseBytes(etherType))
                .putInt(device.index());
        Libc.C.bind(socket, address.array(), address.capacity());
        return socket;
    }

    private static Memory messages(List<byte[]> frames) {
        Memory block = new Memory(FRAMES_AT + (long) WINDOW * FRAME_BYTES);
        block.clear();
        for (long i = 0; i < WINDOW; i++) {
            byte[] frame = frames.get((int) (i % frames.size()));
            block.write(FRAMES_AT + i * FRAME_BYTES, frame, 0, frame.length);
            block.setPointer(VECTORS_AT + i * 16, block.share(FRAMES_AT + i * FRAME_BYTES));
            block.setLong(VECTORS_AT + i * 16 + 8, frame.length);
            block.setPointer(i * MESSAGE_BYTES + 16, block.share(VECTORS_AT + i * 16));
            block.setLong(i * MESSAGE_BYTES + 24, 1);
        }
        return block;
    }
}
