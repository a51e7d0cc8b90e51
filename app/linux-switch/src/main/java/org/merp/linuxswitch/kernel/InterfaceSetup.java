package org.merp.linuxswitch.kernel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.merp.linux.Iproute;
import org.merp.linux.NetworkDevice;
import org.merp.linux.NetworkNamespace;
import org.merp.linux.Offload;
import org.merp.linux.SwitchSockets;
import org.merp.linuxswitch.kernel.CableEnd.Owner;

/**
 * Gives interfaces of this namespace MERP's queues and turns their offloads off, as often as it is asked. It replaces
 * MERP's own queues and a Mininet {@code TCLink}'s, and refuses anyone else's. Changes need root. Every {@code
 * IOException} is one line for the user.
 */
public final class InterfaceSetup {
    private static final int MOST_SEGMENTS = 65_535;

    private InterfaceSetup() {}

    /** Whether there is an Ethernet interface of this name here. Any text may be asked about. */
    public static boolean exists(String name) {
        return find(name).isPresent();
    }

    /** In lower case, with colons. */
    public static Optional<String> mac(String name) {
        return find(name).flatMap(NetworkDevice::mac);
    }

    public static CableEnd read(String name) throws IOException {
        return CableEnd.read(
                find(name).orElseThrow(() -> new IOException("there is no Ethernet interface " + name)),
                NetworkNamespace.OWN);
    }

    /** The interface, and then its peer if it is a veth, in whichever namespace that is. */
    public static List<CableEnd> readCable(String name) throws IOException {
        CableEnd near = read(name);
        return near.peer().map(far -> List.of(near, far)).orElse(List.of(near));
    }

    /** The lowest rate that any of them is shaped to. */
    public static OptionalLong slowest(List<CableEnd> ends) {
        return ends.stream().flatMapToLong(end -> end.rateBps().stream()).min();
    }

    /** Changes none of them if one has someone else's queues. */
    public static void setUp(List<CableEnd> ends, long rateBps, double otherShare) throws IOException {
        requireReplaceable(ends);
        LinkQueues queues = new LinkQueues(rateBps, LinkQueues.DEFAULT_BUFFER_PACKETS, otherShare);
        for (CableEnd end : ends) {
            end.namespace().enter(() -> {
                NetworkDevice device = end.device();
                for (Offload offload : Offload.values()) {
                    offload.set(device, false);
                }
                // Without this TCP still hands the queue bundles of segments, which leave as one burst.
                limitSegments(device, 1);
                List<String> lines = new ArrayList<>(end.queues() == Owner.KERNEL ? List.of() : deletion(device));
                lines.addAll(queues.commands(device.name()));
                Iproute.run("tc", lines);
                SwitchSockets.enlarge(device);
                return null;
            });
        }
    }

    public static void requireReplaceable(List<CableEnd> ends) throws IOException {
        for (CableEnd end : ends) {
            if (end.queues() == Owner.OTHER) {
                throw new IOException(
                        end.device().name() + " has someone else's queues; this removes them: " + end.removalCommand());
            }
        }
    }

    /** Takes MERP's queues away, and turns checksum and segmentation offloads on. False if it has none. */
    public static boolean remove(CableEnd end) throws IOException {
        return end.queues() == Owner.MERP
                && end.namespace().enter(() -> {
                    for (Offload offload : List.of(Offload.TX, Offload.RX, Offload.TSO, Offload.GSO)) {
                        offload.set(end.device(), true);
                    }
                    Iproute.run("tc", deletion(end.device()));
                    limitSegments(end.device(), MOST_SEGMENTS);
                    return true;
                });
    }

    private static List<String> deletion(NetworkDevice device) {
        return List.of("qdisc delete dev " + device.name() + " root");
    }

    private static void limitSegments(NetworkDevice device, int segments) throws IOException {
        Iproute.run("ip", List.of("link set dev " + device.name() + " gso_max_segs " + segments));
    }

    private static Optional<NetworkDevice> find(String name) {
        return CableEnd.PLAIN_NAME.matcher(name).matches()
                ? NetworkDevice.named(name).filter(NetworkDevice::isEthernet)
                : Optional.empty();
    }
}
