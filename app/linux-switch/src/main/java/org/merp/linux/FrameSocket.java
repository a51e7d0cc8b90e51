package org.merp.linux;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Sends whole Ethernet frames out of any interface of the calling thread's namespace, and receives none. */
public final class FrameSocket implements AutoCloseable {
    private static final int AF_PACKET = 17;
    private static final int SOCK_RAW_CLOEXEC = 3 | 0x80000;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int ADDRESS_BYTES = 20;
    private static final int ETHERTYPE_AT = 12;

    private final int socket = Libc.C.socket(AF_PACKET, SOCK_RAW_CLOEXEC, 0);

    /** False if the frame is too short or too long, the interface is down, or its queue is full. */
    public boolean send(NetworkDevice device, byte[] frame) {
        if (frame.length < ETHERTYPE_AT + 2) {
            return false;
        }
        ByteBuffer address = ByteBuffer.allocate(ADDRESS_BYTES).order(ByteOrder.nativeOrder());
        address.putShort((short) AF_PACKET).put(frame, ETHERTYPE_AT, 2).putInt(device.index());
        try {
            Libc.C.sendto(socket, frame, new NativeLong(frame.length), MSG_DONTWAIT, address.array(), ADDRESS_BYTES);
            return true;
        } catch (LastErrorException refused) {
            return false;
        }
    }

    @Override
    public void close() {
        Libc.C.close(socket);
    }
}
