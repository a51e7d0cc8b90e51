package org.merp.system.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A network namespace with no name. A process holds it open until it is closed or the tests' JVM ends. */
final class ScratchNamespace implements AutoCloseable {
    private static final String SETUP =
            "ip link set lo up && echo 0 > /proc/sys/net/ipv6/conf/default/accept_dad && echo ready && exec cat";

    private final Process holder;

    /** Skips the test where it cannot be made. */
    ScratchNamespace() throws IOException {
        holder = new ProcessBuilder("sh", "-c", "exec unshare --net sh -c '" + SETUP + "'").start();
        assumeTrue("ready".equals(holder.inputReader(UTF_8).readLine()), "needs root and IPv6, for unshare --net");
    }

    /** Joins this to another by a cable, which carries single packets as a real one does. */
    void connect(String device, ScratchNamespace other, String otherDevice) throws Exception {
        run("ip link add " + device + " type veth peer name " + otherDevice + " netns " + other.holder.pid());
        run("ip link set " + device + " gso_max_segs 1 up");
        other.run("ip link set " + otherDevice + " gso_max_segs 1 up");
        awaitCarrier(device);
        other.awaitCarrier(otherDevice);
    }

    /** Runs shell commands, which must succeed, and returns their output. */
    String run(String... commands) throws Exception {
        String script = String.join(" && ", commands);
        Process process = start("sh", "-c", script);
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as("%s: %s", script, output).isZero();
        return output;
    }

    /** Its errors are part of its output. */
    Process start(String... command) throws IOException {
        List<String> words = new ArrayList<>(wrapper());
        words.addAll(List.of(command));
        return new ProcessBuilder(words).redirectErrorStream(true).start();
    }

    MerpProcess merp(Object... args) throws IOException {
        return new MerpProcess(wrapper(), args);
    }

    /** How many fragments its kernel has made, of IPv4 and IPv6. */
    long fragments() throws Exception {
        List<String> lines = run("nstat -asz IpFragCreates Ip6FragCreates")
                .lines()
                .filter(line -> line.contains("FragCreates"))
                .toList();
        assertThat(lines).hasSize(2);
        return lines.stream()
                .mapToLong(line -> Long.parseLong(line.replaceFirst("\\S+\\s+(\\d+).*", "$1")))
                .sum();
    }

    @Override
    public void close() {
        holder.destroyForcibly().onExit().join();
    }

    private void awaitCarrier(String device) throws Exception {
        run("until ip link show " + device + " | grep -q 'state UP'; do sleep 0.02; done");
    }

    private List<String> wrapper() {
        return List.of("nsenter", "--net", "--target", "" + holder.pid());
    }
}
