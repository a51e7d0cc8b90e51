package org.merp.linuxswitch.kernel;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.merp.linux.Iproute;
import org.merp.linux.NetworkDevice;
import org.merp.linux.NetworkNamespace;
import org.merp.linux.Offload;
import org.merp.linux.VethPeer;

/**
 * An interface, as it was set up when it was read.
 *
 * @param rateBps of its HTB or TBF shaper
 * @param otherShare of MERP's queues; the default if it has none
 * @param offloads those that are on, and that let a frame pass unfinished or larger than the link allows
 * @param inKernelSwitch whether it is a port of {@code merp switch}
 */
public record CableEnd(
        NetworkDevice device,
        NetworkNamespace namespace,
        Owner queues,
        OptionalLong rateBps,
        double otherShare,
        List<Offload> offloads,
        boolean inKernelSwitch) {
    /** What {@code tc} and a shell take as one word. */
    static final Pattern PLAIN_NAME = Pattern.compile("\\w[\\w.+-]*");

    private static final String RATE = " (\\d+)([KMGT]?)bit";

    /** Who set up an interface's queues. */
    public enum Owner {
        KERNEL,
        MERP,
        /** A {@code TCLink} with a bandwidth and nothing else. */
        MININET,
        OTHER
    }

    /** The other end of a veth. Empty for other interfaces, and an error if it is out of this process's reach. */
    public Optional<CableEnd> peer() throws IOException {
        Optional<VethPeer> peer = VethPeer.of(device);
        if (peer.isEmpty()) {
            return Optional.empty();
        }
        IOException unreachable = new IOException("the other end of " + device.name()
                + " is in a network namespace that cannot be reached from here; that needs root, and a view of its"
                + " processes");
        NetworkNamespace there = peer.get().namespace().orElseThrow(() -> unreachable);
        return Optional.of(there.enter(
                () -> read(NetworkDevice.numbered(peer.get().index()).orElseThrow(() -> unreachable), there)));
    }

    /** The command that takes away whatever queues it has. */
    public String removalCommand() {
        return "sudo " + namespace.commandPrefix() + "tc qdisc delete dev " + device.name() + " root";
    }

    /** The calling thread is in the namespace. */
    static CableEnd read(NetworkDevice device, NetworkNamespace namespace) throws IOException {
        if (!PLAIN_NAME.matcher(device.name()).matches()) {
            throw new IOException("interface " + device.index() + " needs a name of letters, digits and _.+-");
        }
        String dev = "dev " + device.name();
        String state =
                Iproute.run("tc", List.of("qdisc show " + dev, "class show " + dev, "filter show " + dev + " ingress"));
        Owner owner = owner(state);
        OptionalLong rate = rate(state, "(?:qdisc tbf \\S+ root .*?rate|class htb \\S+ root .*?ceil)");
        double share = owner == Owner.MERP
                ? rate(state, "class htb 1:3 .*?rate").orElse(0) / (1 - LinkQueues.DISCOVERY_SHARE) / rate.orElse(1)
                : LinkQueues.DEFAULT_OTHER_SHARE;
        List<Offload> offloads = Stream.of(Offload.values())
                .filter(offload -> offload != Offload.RX && offload.isOn(device))
                .toList();
        return new CableEnd(
                device,
                namespace,
                owner,
                rate,
                Math.rint(share * 100) / 100,
                offloads,
                state.contains(" pref " + KernelProgram.FILTER_PRIORITY + " bpf "));
    }

    private static Owner owner(String state) {
        if (!has(state, "qdisc \\S+ (?!0:)\\S+ root\\b")) {
            return Owner.KERNEL;
        }
        if (Stream.of("1 root", "3 parent 1:1", "10 parent 1:5", "11 parent 1:5", "12 parent 1:5")
                .allMatch(place -> has(state, "class htb 1:" + place + " "))) {
            return Owner.MERP;
        }
        boolean plain = !has(state, "qdisc \\S+ \\S+ parent 5:") && !has(state, "class \\S+ (?!5:1 )");
        return plain && has(state, "qdisc (htb|tbf) 5: root") ? Owner.MININET : Owner.OTHER;
    }

    /** The highest, since an HTB may have several classes at its top. */
    private static OptionalLong rate(String state, String before) {
        return line(state, before + RATE)
                .results()
                .mapToLong(found -> Long.parseLong(found.group(1))
                        * (long) Math.pow(1000, found.group(2).isEmpty() ? 0 : "KMGT".indexOf(found.group(2)) + 1))
                .max();
    }

    private static boolean has(String state, String start) {
        return line(state, start).find();
    }

    private static Matcher line(String state, String start) {
        return Pattern.compile("^" + start, Pattern.MULTILINE).matcher(state);
    }
}
