package org.merp.linux;

import com.sun.jna.LastErrorException;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalLong;

/** A network interface of the calling thread's namespace. Unlike Java's class, it needs no address. */
public record NetworkDevice(String name, int index) {
    private static final int AF_UNIX = 1;
    private static final int SOCK_DGRAM_CLOEXEC = 2 | 0x80000;
    private static final NativeLong SIOCGIFFLAGS = new NativeLong(0x8913);
    private static final NativeLong SIOCGIFHWADDR = new NativeLong(0x8927);
    private static final NativeLong SIOCGIFINDEX = new NativeLong(0x8933);
    private static final NativeLong SIOCETHTOOL = new NativeLong(0x8946);
    private static final int ETHTOOL_GSET = 1;
    private static final int IFF_RUNNING = 0x40;
    private static final int IFF_PROMISC = 0x100;
    private static final int ARPHRD_ETHER = 1;
    private static final int NAME_BYTES = 16;

    public static Optional<NetworkDevice> named(String name) {
        return name.getBytes(StandardCharsets.UTF_8).length >= NAME_BYTES
                ? Optional.empty()
                : ask(name, SIOCGIFINDEX).map(answer -> new NetworkDevice(name, answer.getInt()));
    }

    public static Optional<NetworkDevice> numbered(int index) {
        byte[] name = new byte[NAME_BYTES];
        return Optional.ofNullable(Libc.C.interfaceName(index, name))
                .map(found -> new NetworkDevice(Native.toString(name), index));
    }

    /** Whether it still exists, is up, and has a carrier. */
    public boolean isRunning() {
        return hasFlag(IFF_RUNNING);
    }

    public boolean isPromiscuous() {
        return hasFlag(IFF_PROMISC);
    }

    public boolean isEthernet() {
        return ask(name, SIOCGIFHWADDR)
                .map(answer -> answer.getShort() == ARPHRD_ETHER)
                .orElse(false);
    }

    /** As in {@code 02:00:00:00:00:0a}. */
    public Optional<String> mac() {
        return ask(name, SIOCGIFHWADDR).map(answer -> {
            byte[] address = new byte[6];
            answer.get(NAME_BYTES + Short.BYTES, address);
            return HexFormat.ofDelimiter(":").formatHex(address);
        });
    }

    /** The speed that its driver states. A veth states 10 Gbit/s, whatever it carries. */
    public OptionalLong statedSpeedBps() {
        try (Memory settings = new Memory(44)) {
            settings.clear();
            settings.setInt(0, ETHTOOL_GSET);
            ethtool(settings);
            int megabits = settings.getShort(28) << 16 | Short.toUnsignedInt(settings.getShort(12));
            return megabits > 0 ? OptionalLong.of(megabits * 1_000_000L) : OptionalLong.empty();
        } catch (LastErrorException unsupported) {
            return OptionalLong.empty();
        }
    }

    /** Takes a lock that is named after the interface, and lasts as long as this process. False if another has it. */
    public boolean lock(String purpose) {
        byte[] label = (purpose + "/" + index).getBytes(StandardCharsets.US_ASCII);
        ByteBuffer address = ByteBuffer.allocate(3 + label.length).order(ByteOrder.nativeOrder());
        address.putShort((short) AF_UNIX).put((byte) 0).put(label);
        int socket = Libc.C.socket(AF_UNIX, SOCK_DGRAM_CLOEXEC, 0);
        try {
            return Libc.C.bind(socket, address.array(), address.capacity()) == 0;
        } catch (LastErrorException taken) {
            Libc.C.close(socket);
            return false;
        }
    }

    void ethtool(Pointer message) {
        byte[] request = Arrays.copyOf(name.getBytes(StandardCharsets.UTF_8), 40);
        ByteBuffer.wrap(request).order(ByteOrder.nativeOrder()).putLong(NAME_BYTES, Pointer.nativeValue(message));
        int socket = Libc.C.socket(AF_UNIX, SOCK_DGRAM_CLOEXEC, 0);
        try {
            Libc.C.ioctl(socket, SIOCETHTOOL, request);
        } finally {
            Libc.C.close(socket);
        }
    }

    private boolean hasFlag(int flag) {
        return ask(name, SIOCGIFFLAGS)
                .map(answer -> (answer.getShort() & flag) != 0)
                .orElse(false);
    }

    private static Optional<ByteBuffer> ask(String name, NativeLong question) {
        byte[] request = Arrays.copyOf(name.getBytes(StandardCharsets.UTF_8), 40);
        int socket = Libc.C.socket(AF_UNIX, SOCK_DGRAM_CLOEXEC, 0);
        try {
            Libc.C.ioctl(socket, question, request);
            return Optional.of(
                    ByteBuffer.wrap(request).order(ByteOrder.nativeOrder()).position(NAME_BYTES));
        } catch (LastErrorException absent) {
            return Optional.empty();
        } finally {
            Libc.C.close(socket);
        }
    }
}
