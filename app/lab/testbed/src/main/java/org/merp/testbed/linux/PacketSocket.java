package org.merp.testbed.linux;

import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;

/** Reads or writes the packets of one interface in the calling thread's namespace, without their Ethernet header. */
public final class PacketSocket implements AutoCloseable {
    private static final int AF_PACKET = 17;
    private static final int SOCK_DGRAM = 2;
    private static final int SOL_SOCKET = 1;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int PACKET_OUTGOING = 4;
    private static final int EVERY_ETHERTYPE = 3;
    private static final NativeLong SIOCGIFINDEX = new NativeLong(0x8933);
    private static final NativeLong SIOCGSTAMPNS = new NativeLong(0x8907);
    private static final int BUFFER_BYTES = 64_000_000;
    private static final int HEAD_BYTES = 64;
    private static final int ADDRESS_BYTES = 20;

    /**
     * A packet that crossed the interface.
     *
     * @param at when it did, by the kernel's stamp
     * @param head its first bytes
     */
    public record Packet(Instant at, boolean outgoing, int ethertype, ByteBuffer head) {}

    private final int socket = Libc.C.socket(AF_PACKET, SOCK_DGRAM, 0);
    private final int interfaceIndex;

    public PacketSocket(String interfaceName) {
        byte[] request = Arrays.copyOf(interfaceName.getBytes(StandardCharsets.US_ASCII), 40);
        Libc.C.ioctl(socket, SIOCGIFINDEX, request);
        interfaceIndex = ByteBuffer.wrap(request).order(ByteOrder.nativeOrder()).getInt(16);
    }

    public void broadcast(int ethertype, byte[] packet) {
        Libc.C.sendto(socket, packet, new NativeLong(packet.length), 0, address(ethertype), ADDRESS_BYTES);
    }

    /** Has the kernel keep every packet, in both directions, for {@link #poll}. */
    public void listen() {
        Libc.C.setsockopt(socket, SOL_SOCKET, SO_RCVBUFFORCE, new int[] {BUFFER_BYTES}, Integer.BYTES);
        Libc.C.bind(socket, address(EVERY_ETHERTYPE), ADDRESS_BYTES);
    }

    /** The oldest packet that has not been read. Never waits. */
    public Optional<Packet> poll() {
        byte[] head = new byte[HEAD_BYTES];
        byte[] from = new byte[ADDRESS_BYTES];
        int[] fromBytes = {ADDRESS_BYTES};
        NativeLong read = Libc.C.recvfrom(socket, head, new NativeLong(HEAD_BYTES), MSG_DONTWAIT, from, fromBytes);
        if (read.longValue() < 0) {
            return Optional.empty();
        }
        ByteBuffer stamp = ByteBuffer.allocate(2 * Long.BYTES).order(ByteOrder.nativeOrder());
        Libc.C.ioctl(socket, SIOCGSTAMPNS, stamp.array());
        return Optional.of(new Packet(
                Instant.ofEpochSecond(stamp.getLong(), stamp.getLong()),
                from[10] == PACKET_OUTGOING,
                ByteBuffer.wrap(from).getChar(2),
                ByteBuffer.wrap(head)));
    }

    @Override
    public void close() {
        Libc.C.close(socket);
    }

    /** A {@code sockaddr_ll} for this interface and Ethernet's broadcast address. */
    private byte[] address(int ethertype) {
        ByteBuffer address = ByteBuffer.allocate(ADDRESS_BYTES).order(ByteOrder.nativeOrder());
        address.putShort(0, (short) AF_PACKET).putInt(4, interfaceIndex).put(11, (byte) 6);
        address.order(ByteOrder.BIG_ENDIAN).putShort(2, (short) ethertype).putLong(12, -1);
        return address.array();
    }
}
