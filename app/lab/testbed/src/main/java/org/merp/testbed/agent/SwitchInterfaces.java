package org.merp.testbed.agent;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.merp.testbed.sandbox.SandboxJson;

/** The switches' interfaces, which are in the agent's own namespace. */
final class SwitchInterfaces {
    private SwitchInterfaces() {}

    /** The other end of the cable loses its carrier too. */
    static void takeDown(String port) throws IOException {
        run("ip", "link", "set", port, "down");
    }

    /** Has each interface, of a switch or a host, drop all that it is given: {@code links.py} has a class for it. */
    static void silence(List<String> interfaces) throws IOException {
        for (String name : interfaces) {
            Path host = Path.of(System.getenv("MERP_HOSTS"), name.substring(0, name.indexOf('-')));
            String enter = Files.exists(host) ? "nsenter --net=" + host + " " : "";
            String filter = "tc filter add dev " + name + " parent 1: prio 1 protocol all u32 match u32 0 0 flowid 1:4";
            run((enter + filter).split(" ", -1));
        }
    }

    /** By the queues of all ports, since the network was built. */
    static long droppedPackets() throws IOException {
        long dropped = 0;
        for (JsonNode queue : SandboxJson.MAPPER.readTree(run("tc", "-json", "-statistics", "qdisc", "show"))) {
            dropped += queue.path("root").asBoolean() ? queue.path("drops").asLong() : 0;
        }
        return dropped;
    }

    private static byte[] run(String... command) throws IOException {
        Process process =
                new ProcessBuilder(command).redirectError(Redirect.INHERIT).start();
        byte[] output = process.getInputStream().readAllBytes();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(String.join(" ", command) + " failed");
        }
        return output;
    }
}
