package org.merp.cli.onos;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.merp.onosclient.KnownSwitch;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.OnosUrl;
import org.merp.onosclient.Poller;
import org.merp.text.UserText;

/**
 * This machine's Open vSwitch bridges that try to reach ONOS and cannot. Open vSwitch offers OpenFlow 1.5 unless told
 * otherwise, and ONOS 2.7.0 then fails to read its meter features and hangs up.
 */
final class LocalBridges {
    private static final List<String> ONOS_PORTS = List.of("", ":6653", ":6633");

    private LocalBridges() {}

    /** Limits them to OpenFlow 1.3, and waits until ONOS has them. Takes devices' ids, or none for all. */
    static void connect(OnosRest onos, List<String> ids, Duration patience, Consumer<String> status)
            throws IOException {
        List<String> bridges = vsctl("list-br").orElse("").lines().toList();
        Set<String> targets = targets(onos);
        List<String> connected = connected(onos);
        List<String> awaited = new ArrayList<>();
        for (String bridge : bridges) {
            String id = "of:" + column(bridge, "datapath_id").replace("\"", "");
            if ((ids.isEmpty() || ids.contains(id))
                    && !connected.contains(id)
                    && column(bridge, "protocols").matches("\\[]|.*OpenFlow15.*")
                    && vsctl("get-controller", bridge).orElse("").lines().anyMatch(targets::contains)) {
                String name = UserText.quote(bridge);
                if (vsctl("set", "bridge", bridge, "protocols=OpenFlow13").isEmpty()) {
                    throw new IOException("ovs-vsctl refused to change the bridge " + name);
                }
                status.accept("limited " + name + " to OpenFlow 1.3, since ONOS hangs up on Open vSwitch's 1.5");
                awaited.add(id);
            }
        }
        if (!awaited.isEmpty() && !Poller.until(patience, () -> connected(onos).containsAll(awaited))) {
            throw new IOException("not all of " + String.join(", ", awaited) + " have connected to " + onos
                    + "; is its app org.onosproject.openflow active?");
        }
    }

    private static List<String> connected(OnosRest onos) throws IOException {
        return KnownSwitch.read(onos, List.of()).stream()
                .filter(known -> !known.ports().isEmpty())
                .map(KnownSwitch::id)
                .toList();
    }

    /** As a bridge names a controller. */
    private static Set<String> targets(OnosRest onos) throws IOException {
        Set<String> targets = new HashSet<>();
        for (OnosUrl node : onos.nodes()) {
            for (InetAddress address : InetAddress.getAllByName(node.host())) {
                ONOS_PORTS.forEach(port -> targets.add("tcp:" + address.getHostAddress() + port));
            }
        }
        return targets;
    }

    private static String column(String bridge, String name) throws IOException {
        return vsctl("get", "bridge", bridge, name).orElse("").strip();
    }

    /** Empty if it fails, as it does without Open vSwitch or without root. */
    private static Optional<String> vsctl(String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("ovs-vsctl", "--timeout=10", "--");
        builder.command().addAll(List.of(arguments));
        Process process;
        try {
            process = builder.redirectError(Redirect.DISCARD).start();
        } catch (IOException absent) {
            return Optional.empty();
        }
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return process.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
    }
}
