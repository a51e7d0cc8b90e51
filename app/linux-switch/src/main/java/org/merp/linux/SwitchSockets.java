package org.merp.linux;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Enlarges the packet sockets of the userspace switch that has an interface as a port.
 *
 * <p>A frame counts against the socket that sent it for as long as it waits in a queue. Open vSwitch sends on all ports
 * through one socket of some 90 frames, and BMv2 with one thread, so one full queue would hold up every other. Neither
 * has an option for the size. The testbed's {@code packet_sockets.py} does the same.
 */
public final class SwitchSockets {
    /** How the kernel's names for their processes start. */
    private static final List<String> PROGRAMS =
            List.of("ovs-vswitchd", "simple_switch", "lt-simple_switc", "stratum_bmv2");

    private static final NativeLong PIDFD_OPEN = new NativeLong(434);
    private static final NativeLong PIDFD_GETFD = new NativeLong(438);
    private static final int SOL_SOCKET = 1;
    private static final int SO_SNDBUFFORCE = 32;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int SEND_BYTES = 1_000_000_000;
    private static final int RECEIVE_BYTES = 2_000_000;

    private SwitchSockets() {}

    /** Does nothing if no such switch has it open. */
    public static void enlarge(NetworkDevice port) throws IOException {
        Set<String> bound = new HashSet<>();
        Set<String> unbound = new HashSet<>();
        for (String row : Files.readAllLines(Path.of("/proc/thread-self/net/packet"))) {
            String[] words = row.strip().split("\\s+", -1);
            String socket = "socket:[" + words[words.length - 1] + "]";
            if (words[4].equals(Integer.toString(port.index()))) {
                bound.add(socket);
            } else if (words[4].equals("0")) {
                unbound.add(socket);
            }
        }
        if (bound.isEmpty()) {
            return;
        }
        for (File process : list(new File("/proc"))) {
            Map<String, Integer> open = isSwitch(process) ? descriptors(process) : Map.of();
            if (bound.stream().anyMatch(open::containsKey)) {
                List<Integer> sockets = Stream.concat(bound.stream(), unbound.stream())
                        .filter(open::containsKey)
                        .map(open::get)
                        .toList();
                enlarge(Integer.parseInt(process.getName()), sockets, port);
            }
        }
    }

    private static void enlarge(int pid, List<Integer> descriptors, NetworkDevice port) throws IOException {
        try {
            int process = Libc.C.syscall(PIDFD_OPEN, pid, 0).intValue();
            try {
                descriptors.forEach(descriptor -> enlarge(process, descriptor));
            } finally {
                Libc.C.close(process);
            }
        } catch (LastErrorException refused) {
            throw new IOException(
                    "cannot size the buffers of the switch at " + port.name()
                            + " with pidfd_getfd (Linux 5.6 or later): " + refused.getMessage(),
                    refused);
        }
    }

    private static void enlarge(int process, int descriptor) {
        int socket = Libc.C.syscall(PIDFD_GETFD, process, descriptor, 0).intValue();
        try {
            Libc.C.setsockopt(socket, SOL_SOCKET, SO_SNDBUFFORCE, new int[] {SEND_BYTES}, Integer.BYTES);
            Libc.C.setsockopt(socket, SOL_SOCKET, SO_RCVBUFFORCE, new int[] {RECEIVE_BYTES}, Integer.BYTES);
        } finally {
            Libc.C.close(socket);
        }
    }

    private static boolean isSwitch(File process) {
        try {
            return process.getName().matches("\\d+")
                    && PROGRAMS.stream()
                            .anyMatch(
                                    Files.readString(process.toPath().resolve("comm"), StandardCharsets.ISO_8859_1)
                                            ::startsWith);
        } catch (IOException gone) {
            return false;
        }
    }

    private static Map<String, Integer> descriptors(File process) {
        Map<String, Integer> byTarget = new HashMap<>();
        for (File descriptor : list(new File(process, "fd"))) {
            byTarget.put(target(descriptor), Integer.valueOf(descriptor.getName()));
        }
        return byTarget;
    }

    private static String target(File descriptor) {
        try {
            return Files.readSymbolicLink(descriptor.toPath()).toString();
        } catch (IOException closed) {
            return "";
        }
    }

    private static List<File> list(File folder) {
        return Stream.ofNullable(folder.listFiles()).flatMap(Stream::of).toList();
    }
}
