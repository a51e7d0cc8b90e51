package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.io.MoreFiles;
import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/**
 * A real switch in a network namespace of its own, with a veth on each port. It is simple_switch_grpc, unless the
 * property {@code merp.switch} names a main class that runs the kernel's.
 */
final class WiredSwitch implements AutoCloseable {
    static final int PORTS = 5;
    static final int PATIENCE_SECONDS = 30;

    static final String KERNEL_MAIN = System.getProperty("merp.switch");

    /**
     * The kernel's switches, by whether they have the packet clock. Loading a pipeline resets one, so they are kept.
     */
    private static final Map<Boolean, WiredSwitch> KEPT = new HashMap<>();

    /** Few enough frames that no socket's buffer overflows. */
    private static final int WINDOW = 24;

    private static final String MARKER = "0180c200000e02000000ffff88cc" + "ee".repeat(46);

    private static final String NOTIFICATIONS = "--notifications-addr";

    private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();
    private final Path folder = Files.createTempDirectory("bmv2");
    private final Process wires;
    private final PrintStream commands;
    private final SwitchClient client;

    /** A frame on a port, in hexadecimal. */
    record Output(int port, String frame) {}

    /** Everything that some frames caused. */
    record Outcome(List<Output> outputs, List<PacketIn> packetIns) {}

    private WiredSwitch(int queues, boolean packetClock) throws IOException, InterruptedException {
        Path socket = folder.resolve("grpc");
        List<String> command = new ArrayList<>(List.of("unshare", "--net", "--mount", "python3"));
        command.addAll(List.of(P4Programs.MODULE + "/src/test/python/wires.py", "" + PORTS));
        command.addAll(KERNEL_MAIN == null ? bmv2Command(socket, queues) : kernelCommand(socket, packetClock));
        wires = new ProcessBuilder(command)
                .redirectError(Redirect.appendTo(Path.of("target/switch.log").toFile()))
                .start();
        commands = new PrintStream(wires.getOutputStream(), true, StandardCharsets.US_ASCII);
        Thread reader = new Thread(() -> wires.inputReader().lines().forEach(lines::add));
        reader.setDaemon(true);
        reader.start();
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (!Files.exists(socket) && System.nanoTime() < deadline) {
            assertThat(wires.waitFor(10, TimeUnit.MILLISECONDS))
                    .as("ended; see target/switch.log")
                    .isFalse();
        }
        client = new SwitchClient(socket);
    }

    private List<String> bmv2Command(Path socket, int queues) throws IOException {
        List<String> command =
                new ArrayList<>(List.of("simple_switch_grpc", "--no-p4", "--device-id=" + SwitchClient.DEVICE_ID));
        if (hasNotifications()) {
            command.add(NOTIFICATIONS + "=ipc://" + folder.resolve("events"));
        }
        command.addAll(List.of("--", "--grpc-server-addr=unix:" + socket, "--cpu-port=" + Pipeconf.CPU_PORT));
        command.add("--priority-queues=" + queues);
        return command;
    }

    private static List<String> kernelCommand(Path socket, boolean packetClock) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return List.of(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                KERNEL_MAIN,
                "" + socket,
                "" + packetClock,
                "--");
    }

    /** A build without nanomsg has no such socket, and refuses the option. */
    private static boolean hasNotifications() throws IOException {
        Process usage = new ProcessBuilder("simple_switch_grpc", "--help")
                .redirectErrorStream(true)
                .start();
        return new String(usage.getInputStream().readAllBytes(), StandardCharsets.UTF_8).contains(NOTIFICATIONS);
    }

    static void require() throws IOException, InterruptedException {
        for (String program : List.of(KERNEL_MAIN == null ? "simple_switch_grpc" : "tc", "unshare", "ip", "python3")) {
            P4Programs.require(program);
        }
        Process probe = new ProcessBuilder("unshare", "--net", "--mount", "true").start();
        assumeTrue(probe.waitFor() == 0, "cannot make a network namespace, which needs root");
    }

    static WiredSwitch start(ForwardingPipelineConfig program, int queues) throws IOException, InterruptedException {
        require();
        if (KERNEL_MAIN != null) {
            return kernel(false);
        }
        WiredSwitch device = new WiredSwitch(queues, false);
        try {
            device.client.load(program);
        } catch (RuntimeException | AssertionError e) {
            device.close();
            throw e;
        }
        return device;
    }

    /** The switch's clock is then each frame's {@link TestFrame#ticks}. */
    static WiredSwitch startWithPacketClock() throws IOException, InterruptedException {
        require();
        return KERNEL_MAIN == null ? start(P4Programs.compile("packet_clock"), Pipeconf.QUEUES) : kernel(true);
    }

    /** One that no other test has used, or will. */
    static WiredSwitch unused() throws IOException, InterruptedException {
        require();
        return new WiredSwitch(Pipeconf.QUEUES, false);
    }

    private static WiredSwitch kernel(boolean packetClock) throws IOException, InterruptedException {
        if (!KEPT.containsKey(packetClock)) {
            KEPT.put(packetClock, new WiredSwitch(Pipeconf.QUEUES, packetClock));
        }
        KEPT.get(packetClock).client.load(Pipeconf.config());
        return KEPT.get(packetClock);
    }

    /** Where further clients connect. */
    Path socket() {
        return folder.resolve("grpc");
    }

    /** Runs a command in the switch's namespace, where port N is the interface sN and its far end is hN. */
    String run(String command) throws IOException, InterruptedException {
        return P4Programs.run("nsenter", "--net=/proc/" + wires.pid() + "/ns/net", "sh", "-c", command);
    }

    SwitchClient client() {
        return client;
    }

    /** Sends frames into a port in order. Markers that follow them tell when nothing more can come out. */
    Outcome exchange(int port, List<String> frames) throws InterruptedException {
        Outcome outcome = new Outcome(new ArrayList<>(), new ArrayList<>());
        int sent = 0;
        do {
            frames.stream().skip(sent).limit(WINDOW).forEach(frame -> commands.println(port + " " + frame));
            commands.println(port + " " + MARKER);
            drain(outcome);
            sent += WINDOW;
        } while (sent < frames.size());
        return outcome;
    }

    /** Markers use the lowest queue, so each leaves its port after everything that entered the switch before it. */
    private void drain(Outcome outcome) throws InterruptedException {
        for (PacketIn in = client.receive(); !hex(in.getPayload()).equals(MARKER); in = client.receive()) {
            outcome.packetIns().add(in);
        }
        for (int port = 1; port <= PORTS; port++) {
            client.send(PacketIo.out(port, ByteString.fromHex(MARKER)));
        }
        for (int markers = 0; markers < PORTS; ) {
            String[] words = next(lines).split(" ");
            if (words[1].equals(MARKER)) {
                markers++;
            } else {
                outcome.outputs().add(new Output(Integer.parseInt(words[0]), words[1]));
            }
        }
    }

    /** Sends frames in turn into port 1 as fast as they come out, and returns how long that took. */
    Duration flood(int count, List<String> frames) throws InterruptedException {
        commands.println("flood " + count + " " + String.join(" ", frames));
        return Duration.ofNanos(Long.parseLong(next(lines).split(" ")[1]));
    }

    Duration cpuTime() {
        return wires.children()
                .findFirst()
                .orElseThrow()
                .info()
                .totalCpuDuration()
                .orElseThrow();
    }

    static String hex(ByteString bytes) {
        return HexFormat.of().formatHex(bytes.toByteArray());
    }

    static <T> T next(BlockingQueue<T> queue) throws InterruptedException {
        T item = queue.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
        assertThat(item).as("the switch's answer; see target/switch.log").isNotNull();
        return item;
    }

    @Override
    public void close() throws IOException, InterruptedException {
        if (KEPT.containsValue(this)) {
            return;
        }
        client.close();
        commands.close();
        wires.waitFor();
        MoreFiles.deleteRecursively(folder);
    }
}
