package org.merp.linux;

import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/** Asks the kernel one routing question, in the calling thread's namespace. */
final class Netlink {
    private static final int AF_NETLINK = 16;
    private static final int SOCK_RAW_CLOEXEC = 3 | 0x80000;
    private static final short NLM_F_REQUEST = 1;
    private static final int NLMSG_ERROR = 2;
    private static final int HEADER_BYTES = 16;
    private static final int ANSWER_BYTES = 32_768;
    private static final int TYPE_MASK = 0x3fff;

    private Netlink() {}

    static ByteBuffer buffer(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
    }

    /**
     * The answer's attributes by type, or none if the kernel refuses.
     *
     * @param fixedBytes the length of what precedes the attributes in an answer of this type
     */
    @SuppressWarnings("ByteBufferBackingArray") // All three come from buffer(), which allocates them whole.
    static Map<Integer, ByteBuffer> ask(int type, ByteBuffer body, int fixedBytes) {
        ByteBuffer request = buffer(HEADER_BYTES + body.capacity());
        request.putInt(request.capacity()).putShort((short) type).putShort(NLM_F_REQUEST);
        request.put(HEADER_BYTES, body.array());
        ByteBuffer answer = buffer(ANSWER_BYTES);
        int socket = Libc.C.socket(AF_NETLINK, SOCK_RAW_CLOEXEC, 0);
        try {
            Libc.C.sendto(socket, request.array(), new NativeLong(request.capacity()), 0, null, 0);
            int bytes = Libc.C
                    .recvfrom(socket, answer.array(), new NativeLong(ANSWER_BYTES), 0, null, null)
                    .intValue();
            int start = HEADER_BYTES + fixedBytes;
            return bytes < start || answer.getShort(4) == NLMSG_ERROR
                    ? Map.of()
                    : attributes(answer.slice(start, bytes - start));
        } finally {
            Libc.C.close(socket);
        }
    }

    static Map<Integer, ByteBuffer> attributes(ByteBuffer list) {
        list.order(ByteOrder.nativeOrder());
        Map<Integer, ByteBuffer> found = new HashMap<>();
        int at = 0;
        while (at + 4 <= list.limit()) {
            int bytes = Short.toUnsignedInt(list.getShort(at));
            if (bytes < 4 || at + bytes > list.limit()) {
                break;
            }
            found.put(
                    list.getShort(at + 2) & TYPE_MASK,
                    list.slice(at + 4, bytes - 4).order(ByteOrder.nativeOrder()));
            at += (bytes + 3) & ~3;
        }
        return found;
    }
}
