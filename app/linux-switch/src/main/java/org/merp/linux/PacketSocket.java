package org.merp.linux;

import com.sun.jna.NativeLong;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Optional;

/** Reads or writes the packets of one interface in the calling thread's namespace, without their Ethernet header. */
public final class PacketSocket implements AutoCloseable {
    private static final int AF_PACKET = 17;
    private static final int SOCK_DGRAM = 2;
    private static final int SOL_PACKET = 263;
    private static final int PACKET_RX_RING = 5;
    private static final int PACKET_VERSION = 10;
    private static final int TPACKET_V2 = 1;
    private static final int PACKET_OUTGOING = 4;
    private static final int EVERY_ETHERTYPE = 3;
    private static final int READ_AND_WRITE = 3;
    private static final int MAP_SHARED = 1;
    private static final int SLOT_BYTES = 256;
    private static final int SLOTS = 1 << 16;
    private static final int BLOCK_BYTES = 1 << 16;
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
    private ByteBuffer ring;
    private int slot;

    public PacketSocket(String interfaceName) {
        interfaceIndex = NetworkDevice.named(interfaceName).orElseThrow().index();
    }

    public void broadcast(int ethertype, byte[] packet) {
        Libc.C.sendto(socket, packet, new NativeLong(packet.length), 0, address(ethertype), ADDRESS_BYTES);
    }

    /**
     * Has the kernel keep every packet's start, in both directions, in a ring that {@link #poll} reads with no call.
     */
    public void listen() {
        int bytes = SLOTS * SLOT_BYTES;
        Libc.C.setsockopt(socket, SOL_PACKET, PACKET_VERSION, new int[] {TPACKET_V2}, Integer.BYTES);
        int[] shape = {BLOCK_BYTES, bytes / BLOCK_BYTES, SLOT_BYTES, SLOTS};
        Libc.C.setsockopt(socket, SOL_PACKET, PACKET_RX_RING, shape, shape.length * Integer.BYTES);
        ring = Libc.C
                .mmap(null, new NativeLong(bytes), READ_AND_WRITE, MAP_SHARED, socket, new NativeLong(0))
                .getByteBuffer(0, bytes);
        Libc.C.bind(socket, address(EVERY_ETHERTYPE), ADDRESS_BYTES);
    }

    /**
     * The oldest packet that has not been read. A slot begins with a {@code tpacket2_hdr} and a {@code sockaddr_ll}.
     */
    public Optional<Packet> poll() {
        int at = slot * SLOT_BYTES;
        if ((ring.getInt(at) & 1) == 0) {
            return Optional.empty();
        }
        VarHandle.acquireFence();
        byte[] head = new byte[HEAD_BYTES];
        ring.get(at + ring.getChar(at + 14), head, 0, Math.min(HEAD_BYTES, ring.getInt(at + 8)));
        Packet packet = new Packet(
                Instant.ofEpochSecond(Integer.toUnsignedLong(ring.getInt(at + 16)), ring.getInt(at + 20)),
                ring.get(at + 42) == PACKET_OUTGOING,
                Byte.toUnsignedInt(ring.get(at + 34)) << Byte.SIZE | Byte.toUnsignedInt(ring.get(at + 35)),
                ByteBuffer.wrap(head));
        VarHandle.releaseFence();
        ring.putInt(at, 0);
        slot = (slot + 1) % SLOTS;
        return Optional.of(packet);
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
