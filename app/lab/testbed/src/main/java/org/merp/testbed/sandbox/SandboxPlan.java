package org.merp.testbed.sandbox;

import java.util.List;
import org.merp.core.flow.Priority;
import org.merp.core.network.Network;

/**
 * What the Python package {@code merp_testbed} builds and runs. Its {@code plan.py} reads this as JSON, and describes
 * the fields.
 */
public record SandboxPlan(
        int version,
        String switchKind,
        List<Host> hosts,
        List<String> switches,
        List<Cable> cables,
        Shaping shaping,
        int controllerPort,
        int controllerNodes,
        List<String> switchCommand,
        List<String> controller,
        List<String> agent,
        List<String> promptMerp) {
    public static final int VERSION = 3;

    /** On the sandbox's own loopback, like {@link #API_PORT}, so always free. */
    public static final int OPENFLOW_PORT = 6653;

    /** P4 switch N listens on this plus N, or on this itself if one process serves all. */
    public static final int P4RUNTIME_BASE_PORT = 9559;

    /** Where {@code merp flows} looks unless told otherwise. */
    public static final int API_PORT = 6654;

    /** Where the embedded controller serves its page. */
    public static final int WEB_PORT = 6655;

    /** Where the agent reaches a controller that is outside the sandbox. */
    public static final int OUTSIDE_CONTROLLER_PORT = 6652;

    /** Whether the controller calls the switches, over P4Runtime. */
    public boolean speaksP4Runtime() {
        return controllerPort == P4RUNTIME_BASE_PORT;
    }

    public int p4RuntimePort(String name) {
        return P4RUNTIME_BASE_PORT + (switchCommand.isEmpty() ? switchNumber(name) : 0);
    }

    /** Counting from 1. It is the switch's datapath id, or its P4Runtime device id. */
    public int switchNumber(String name) {
        return switches.indexOf(name) + 1;
    }

    /** A host and its addresses. */
    public record Host(String name, String ip, String mac) {
        /** Host N is 10.0.0.N. */
        public static List<Host> of(Network network) {
            List<String> names = network.hosts();
            return names.stream()
                    .map(name -> numbered(name, names.indexOf(name) + 1))
                    .toList();
        }

        private static Host numbered(String name, int number) {
            return new Host(name, "10.0.0." + number, String.format("02:00:00:00:00:%02x", number));
        }
    }

    /** Both directions of a link. */
    public record Cable(String a, int aPort, String b, int bPort, long rateBps) {
        public static List<Cable> of(Network network) {
            return network.links().stream()
                    .filter(link -> link.from().compareTo(link.to()) < 0)
                    .map(link -> new Cable(link.from(), link.fromPort(), link.to(), link.toPort(), link.rateBps()))
                    .toList();
        }
    }

    /** The queues of every link. */
    public record Shaping(int bufferPackets, List<List<Integer>> queueDscps, double otherShare) {
        /** With MERP's three queues. */
        public static Shaping of(int bufferPackets, double otherShare) {
            return new Shaping(
                    bufferPackets,
                    List.of(
                            List.of(Priority.HIGH.dscp(), Priority.REPORT_DSCP),
                            List.of(Priority.MIDDLE.dscp()),
                            List.of(Priority.LOW.dscp())),
                    otherShare);
        }
    }

    /** Mininet's name for a port. */
    public static String interfaceName(String node, int port) {
        return node + "-eth" + port;
    }
}
