package org.merp.linuxswitch.kernel;

import java.nio.ByteBuffer;

/**
 * A host whose veth offloads checksums leaves only the sum of the pseudo-header in a packet, and the kernel carries a
 * note that the rest is owed. The controller's copy has no such note, so it would look damaged, and be dropped if the
 * controller sent it on.
 */
final class OffloadedChecksums {
    private static final int IP_AT = 14;
    private static final int IP_BYTES = 20;
    private static final int IPV4 = 0x0800;
    private static final int FRAGMENT_BITS = 0x3fff;
    private static final int TCP = 6;
    private static final int UDP = 17;

    private OffloadedChecksums() {}

    /** Completes such a TCP or UDP checksum, and leaves every other frame as it is, even a damaged one. */
    static void complete(byte[] bytes) {
        ByteBuffer frame = ByteBuffer.wrap(bytes);
        if (bytes.length < IP_AT + IP_BYTES
                || frame.getChar(IP_AT - 2) != IPV4
                || (frame.getChar(IP_AT + 6) & FRAGMENT_BITS) != 0) {
            return;
        }
        int protocol = frame.get(IP_AT + 9);
        int start = IP_AT + (frame.get(IP_AT) & 0xf) * Integer.BYTES;
        int end = IP_AT + frame.getChar(IP_AT + 2);
        int checksumAt = start + (protocol == TCP ? 16 : 6);
        if ((protocol != TCP && protocol != UDP) || end > bytes.length || checksumAt + Short.BYTES > end) {
            return;
        }
        if (frame.getChar(checksumAt) == sum(bytes, IP_AT + 12, IP_AT + IP_BYTES, protocol + end - start)) {
            int checksum = ~sum(bytes, start, end, 0) & 0xffff;
            frame.putChar(checksumAt, (char) (checksum == 0 && protocol == UDP ? 0xffff : checksum));
        }
    }

    private static int sum(byte[] bytes, int from, int to, int initial) {
        long sum = initial;
        for (int at = from; at < to; at++) {
            sum += (bytes[at] & 0xffL) << ((at - from) % 2 == 0 ? Byte.SIZE : 0);
        }
        while (sum > 0xffff) {
            sum = (sum & 0xffff) + (sum >>> Short.SIZE);
        }
        return (int) sum;
    }
}
