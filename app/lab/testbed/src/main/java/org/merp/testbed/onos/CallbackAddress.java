package org.merp.testbed.onos;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.List;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.OnosUrl;

/**
 * Where ONOS can call this machine, and where its calls come from.
 *
 * @param listenAddress loopback if ONOS shares this machine's network, and else the address that faces ONOS, such as
 *     that of a container bridge
 */
record CallbackAddress(InetAddress listenAddress, List<InetAddress> nodes) {
    /** Any will do: connecting a datagram socket only looks up a route. */
    private static final int DISCARD_PORT = 9;

    /** A URL may be a container's published port, so the addresses that the nodes have for themselves count too. */
    static CallbackAddress of(OnosRest onos) throws IOException {
        List<InetAddress> nodes = new ArrayList<>();
        for (OnosUrl url : onos.nodes()) {
            nodes.add(InetAddress.getByName(url.host()));
        }
        for (JsonNode node : onos.get("/v1/cluster").path("nodes")) {
            String ip = node.path("ip").asText();
            if (InetAddresses.isInetAddress(ip)) {
                nodes.add(InetAddresses.forString(ip));
            }
        }
        for (InetAddress node : nodes) {
            if (!node.isLoopbackAddress() && NetworkInterface.getByInetAddress(node) == null) {
                try (DatagramSocket route = new DatagramSocket()) {
                    route.connect(new InetSocketAddress(node, DISCARD_PORT));
                    return new CallbackAddress(route.getLocalAddress(), nodes);
                } catch (IOException noRoute) {
                    throw new IOException("this machine has no route to ONOS's node " + node.getHostAddress(), noRoute);
                }
            }
        }
        return new CallbackAddress(InetAddress.getLoopbackAddress(), nodes);
    }

    boolean admits(InetAddress caller) {
        return listenAddress.isLoopbackAddress() || nodes.contains(caller);
    }
}
