package org.merp.cli.linuxswitch;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.merp.inspect.answer.Problem;
import org.merp.linux.NetworkDevice;
import org.merp.linux.Offload;
import org.merp.linux.VethPeer;
import org.merp.linuxswitch.kernel.CableEnd;
import org.merp.linuxswitch.kernel.CableEnd.Owner;
import org.merp.linuxswitch.kernel.InterfaceSetup;
import org.merp.linuxswitch.kernel.LinkQueues;
import org.merp.text.QuantityText;

/** Finds what is wrong with the cables of this machine. Only root sees the ends that are in other namespaces. */
public final class InterfaceCheck {
    /** What is proposed for a veth, which has no rate of its own. Every software switch keeps up with it. */
    private static final long VETH_RATE_BPS = 10_000_000;

    /** Queues count IP bytes, and must fill before the card's own do. */
    private static final double USABLE_SHARE = 0.95;

    private InterfaceCheck() {}

    /** At most one problem of a kind for each cable. Names that are no interface here are passed over. */
    public static List<Problem> problems(List<String> names) throws IOException {
        List<Problem> problems = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (isHere(name) && seen.add(name)) {
                List<CableEnd> ends = visibleEnds(name);
                ends.stream()
                        .filter(end -> end.namespace().file().isEmpty())
                        .forEach(end -> seen.add(end.device().name()));
                problems.addAll(problemsOf(ends));
            }
        }
        return problems;
    }

    /** A problem for each name that is no interface here. */
    public static List<Problem> absent(List<String> names) {
        return names.stream()
                .filter(name -> !isHere(name))
                .map(name -> Problem.of(
                        "no-interface",
                        name,
                        "This machine has no such interface.",
                        "Give a name that 'ip link' lists."))
                .toList();
    }

    private static boolean isHere(String name) {
        return System.getProperty("os.name").equals("Linux") && InterfaceSetup.exists(name);
    }

    private static List<CableEnd> visibleEnds(String name) throws IOException {
        try {
            return InterfaceSetup.readCable(name);
        } catch (IOException peerOutOfReach) {
            return List.of(InterfaceSetup.read(name));
        }
    }

    private static List<Problem> problemsOf(List<CableEnd> ends) {
        String subject = ends.get(0).device().name();
        List<Problem> problems = new ArrayList<>();
        List<CableEnd> bare =
                ends.stream().filter(end -> end.queues() != Owner.MERP).toList();
        if (!bare.isEmpty()) {
            String text = "MERP's queues are missing on "
                    + list(bare, end -> end.device().name()) + ", so no flow can pass another there.";
            problems.add(Problem.of("queues", subject, text, cure(ends)));
        }
        // The kernel's own switch forwards unfinished frames as they are.
        List<CableEnd> offloading = ends.stream().anyMatch(CableEnd::inKernelSwitch)
                ? List.of()
                : ends.stream().filter(end -> !end.offloads().isEmpty()).toList();
        if (!offloading.isEmpty()) {
            String text = "Offloads are on at " + list(offloading, InterfaceCheck::offloads)
                    + ". A software switch then passes pings, but spoils or drops other packets.";
            problems.add(Problem.of("offloads", subject, text, cure(ends)));
        }
        if (ends.stream()
                        .flatMapToLong(end -> end.rateBps().stream())
                        .distinct()
                        .count()
                > 1) {
            String text = "The ends of one cable have different rates: "
                    + list(
                            ends,
                            end -> end.device().name() + " "
                                    + QuantityText.exactRate(end.rateBps().orElseThrow()))
                    + ".";
            problems.add(Problem.of("link-rate", subject, text, cure(ends)));
        }
        return problems;
    }

    private static String offloads(CableEnd end) {
        return end.offloads().stream()
                .map(Offload::word)
                .collect(Collectors.joining(", ", end.device().name() + " (", ")"));
    }

    private static String cure(List<CableEnd> ends) {
        NetworkDevice device = ends.get(0).device();
        boolean veth = ends.size() > 1 || VethPeer.of(device).isPresent();
        long rateBps = InterfaceSetup.slowest(ends).orElseGet(() -> veth ? VETH_RATE_BPS : usableRateBps(device));
        Optional<Double> share = ends.stream()
                .map(CableEnd::otherShare)
                .filter(found -> found != LinkQueues.DEFAULT_OTHER_SHARE)
                .findFirst();
        return ends.stream()
                        .filter(end -> end.queues() == Owner.OTHER)
                        .map(end -> end.removalCommand() + " && ")
                        .collect(Collectors.joining())
                + "sudo merp queues --rate " + QuantityText.exactRate(rateBps)
                + share.map(found -> " --other-share " + found).orElse("")
                + (veth ? " --peers " : " ") + device.name();
    }

    private static long usableRateBps(NetworkDevice device) {
        return device.statedSpeedBps().stream()
                .map(speed -> Math.round(speed * USABLE_SHARE))
                .findFirst()
                .orElse(VETH_RATE_BPS);
    }

    private static String list(List<CableEnd> ends, Function<CableEnd, String> text) {
        return ends.stream().map(text).collect(Collectors.joining(" and "));
    }
}
