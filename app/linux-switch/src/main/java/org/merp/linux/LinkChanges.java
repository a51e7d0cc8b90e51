package org.merp.linux;

import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Waits for any interface of the namespace to change, or for another descriptor to have something to read. */
public final class LinkChanges implements AutoCloseable {
    private static final int AF_NETLINK = 16;
    private static final int SOCK_RAW_CLOEXEC = 3 | 0x80000;
    private static final int RTMGRP_LINK = 1;
    private static final int POLLIN = 1;
    private static final int MSG_DONTWAIT = 0x40;

    private final int socket = Libc.C.socket(AF_NETLINK, SOCK_RAW_CLOEXEC, 0);

    public LinkChanges() {
        ByteBuffer address = ByteBuffer.allocate(12).order(ByteOrder.nativeOrder());
        address.putShort(0, (short) AF_NETLINK).putInt(8, RTMGRP_LINK);
        Libc.C.bind(socket, address.array(), address.capacity());
    }

    /** Returns whether an interface has changed. */
    public boolean await(int otherDescriptor, int timeoutMillis) {
        int[] wanted = {socket, POLLIN, otherDescriptor, POLLIN};
        Libc.C.poll(wanted, new NativeLong(2), timeoutMillis);
        // The kernel answers in the upper half of the word. The message is not read, only taken away.
        boolean changed = wanted[1] >>> Short.SIZE != 0;
        if (changed) {
            Libc.C.recvfrom(socket, new byte[1], new NativeLong(1), MSG_DONTWAIT, null, null);
        }
        return changed;
    }

    @Override
    public void close() {
        Libc.C.close(socket);
    }
}
