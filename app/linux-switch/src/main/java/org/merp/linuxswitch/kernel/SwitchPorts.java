package org.merp.linuxswitch.kernel;

import com.google.common.io.Closer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.merp.linux.Iproute;
import org.merp.linux.NetworkDevice;

/**
 * Makes interfaces a switch's ports, and gives them back as they were. What must be undone is noted in the map {@code
 * ports}, so a process that takes over from a killed one can undo it too.
 */
final class SwitchPorts {
    // The words of struct port.
    private static final int INDEX_AT = 0;
    private static final int WAS_PROMISCUOUS_AT = 4;
    private static final int HAD_CLSACT_AT = 8;
    private static final int QUEUES_AT = 12;

    private static final String OUR_FILTER = " pref " + KernelProgram.FILTER_PRIORITY + " bpf ";

    private final KernelProgram program;
    private final BpfMap ports;
    private final BpfMap numbers;

    SwitchPorts(KernelProgram program) {
        this.program = program;
        ports = program.map("ports");
        numbers = program.map("port_numbers");
    }

    /** Refuses an interface that someone else uses, and changes nothing. */
    static void claim(NetworkDevice device) throws IOException {
        String name = device.name();
        if (!device.lock("merp-switch")) {
            throw new IOException(name + " is a port of another running 'merp switch'");
        }
        List<String> state = state(device);
        boolean ours = has(state, OUR_FILTER);
        if (state.stream().anyMatch(line -> line.startsWith("filter ") && !line.contains(OUR_FILTER))
                || has(state, "qdisc ingress ")) {
            throw new IOException(
                    name + " has someone else's tc filters; see 'tc filter show dev " + name + " ingress', and egress");
        }
        if (!ours && hasOwnRoot(state)) {
            throw new IOException(
                    name + " has someone else's queues; 'tc qdisc delete dev " + name + " root' removes them");
        }
    }

    /** Ports that an earlier process had keep their queues, if those are the same, and never stop forwarding. */
    void open(List<PortSpec> wanted) throws IOException {
        Map<Integer, ByteBuffer> earlier = held();
        for (PortSpec port : wanted) {
            NetworkDevice device = port.device();
            List<String> state = state(device);
            boolean ours = has(state, OUR_FILTER);
            List<String> queues = port.queues().commands(device.name());
            ByteBuffer notes = Optional.ofNullable(earlier.remove(device.index()))
                    .orElseGet(() -> ports.newValue()
                            .putInt(INDEX_AT, device.index())
                            .putInt(WAS_PROMISCUOUS_AT, !ours && device.isPromiscuous() ? 1 : 0)
                            .putInt(HAD_CLSACT_AT, !ours && has(state, "qdisc clsact ") ? 1 : 0));
            List<String> lines = new ArrayList<>();
            if (!has(state, "qdisc clsact ")) {
                lines.add("qdisc add dev " + device.name() + " clsact");
            }
            if (!hasOwnRoot(state) || notes.getInt(QUEUES_AT) != queues.hashCode()) {
                lines.addAll(hasOwnRoot(state) ? List.of("qdisc delete dev " + device.name() + " root") : List.of());
                lines.addAll(queues);
            }
            ports.put(port.number(), notes.putInt(QUEUES_AT, queues.hashCode()));
            numbers.put(device.index(), numbers.newValue().putInt(port.number()));
            Iproute.run("tc", lines);
            program.attach(device);
        }
        Iproute.run(
                "ip",
                wanted.stream()
                        .map(port -> "link set dev " + port.device().name() + " promisc on")
                        .toList());
        Set<Integer> used = wanted.stream().map(PortSpec::number).collect(Collectors.toSet());
        IntStream.range(0, ports.capacity())
                .filter(number -> !used.contains(number))
                .forEach(number -> ports.put(number, ports.newValue()));
        for (ByteBuffer notes : earlier.values()) {
            Optional<NetworkDevice> device = NetworkDevice.numbered(notes.getInt(INDEX_AT));
            // One that is locked now belongs to another switch.
            if (device.isPresent() && device.get().lock("merp-switch")) {
                release(notes);
            }
        }
    }

    /** Tries every port, and then throws the first failure. */
    void close() throws IOException {
        try (Closer all = Closer.create()) {
            held().values().forEach(notes -> all.register(() -> release(notes)));
        }
    }

    private Map<Integer, ByteBuffer> held() {
        Map<Integer, ByteBuffer> byIndex = new HashMap<>();
        IntStream.range(0, ports.capacity())
                .mapToObj(ports::get)
                .forEach(notes -> byIndex.put(notes.getInt(INDEX_AT), notes));
        byIndex.remove(0);
        return byIndex;
    }

    private void release(ByteBuffer notes) throws IOException {
        numbers.remove(numbers.newKey().putInt(notes.getInt(INDEX_AT)));
        Optional<NetworkDevice> device = NetworkDevice.numbered(notes.getInt(INDEX_AT));
        if (device.isEmpty()) {
            return;
        }
        String dev = "dev " + device.get().name();
        List<String> state = state(device.get());
        List<String> lines = new ArrayList<>();
        if (has(state, OUR_FILTER)) {
            lines.add("filter delete " + dev + " ingress pref " + KernelProgram.FILTER_PRIORITY);
        }
        boolean shared = state.stream().anyMatch(line -> line.startsWith("filter ") && !line.contains(OUR_FILTER));
        if (has(state, "qdisc clsact ") && notes.getInt(HAD_CLSACT_AT) == 0 && !shared) {
            lines.add("qdisc delete " + dev + " clsact");
        }
        if (has(state, "qdisc htb 1: root")) {
            lines.add("qdisc delete " + dev + " root");
        }
        Iproute.run("tc", lines);
        Iproute.run(
                "ip",
                List.of("link set " + dev + " promisc " + (notes.getInt(WAS_PROMISCUOUS_AT) == 0 ? "off" : "on")));
    }

    private static List<String> state(NetworkDevice device) throws IOException {
        String dev = "dev " + device.name();
        return Iproute.run(
                        "tc",
                        List.of(
                                "qdisc show " + dev,
                                "filter show " + dev + " ingress",
                                "filter show " + dev + " egress"))
                .lines()
                .toList();
    }

    /** The kernel's default has the handle 0. */
    private static boolean hasOwnRoot(List<String> state) {
        return state.stream().anyMatch(line -> line.matches("qdisc \\S+ (?!0:)\\S+ root\\b.*"));
    }

    private static boolean has(List<String> state, String text) {
        return state.stream().anyMatch(line -> line.contains(text));
    }
}
