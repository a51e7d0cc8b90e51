package org.merp.control.loop;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.merp.inspect.InspectedState;
import org.merp.inspect.answer.Problem;
import org.merp.inspect.text.TextTables;
import org.merp.pipeconf.Pipeconf;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Names what stops or spoils scheduling, and warns of each problem once. */
final class Diagnosis {
    private static final Logger LOG = LoggerFactory.getLogger(Diagnosis.class);
    private static final long LOOK_NANOS = 500_000_000;
    private static final int MOST_WARNINGS_REMEMBERED = 10_000;

    /** One wrong checksum may be damage on the wire. */
    private static final int CONVINCING_CHECKSUMS = 2;

    /** A host that has been mended may send no further report to say so. */
    private static final long CHECKSUM_MEMORY_NANOS = 60_000_000_000L;

    /** A host's latest reports, whose checksums were all wrong. */
    private static final class WrongChecksums {
        int count;
        long atNanos;
    }

    private final SwitchDiscovery discovery;
    private final Map<String, Problem> unreachable = new TreeMap<>();
    private final Map<AttachedHost, WrongChecksums> wrongChecksums = new HashMap<>();
    private final Set<List<String>> warned = new LinkedHashSet<>();
    private List<Problem> platformProblems = List.of();
    private List<String> platformInterfaces = List.of();
    private long lookNanos = Long.MIN_VALUE;

    Diagnosis(SwitchDiscovery discovery) {
        this.discovery = discovery;
    }

    void setPlatformProblems(List<Problem> problems, List<String> interfaces) {
        platformProblems = problems;
        platformInterfaces = interfaces;
    }

    void unreachable(Problem problem) {
        unreachable.put(problem.subject, problem);
    }

    void reached(String switchName) {
        unreachable.remove(switchName);
    }

    void reported(AttachedHost host, boolean wrongChecksum, long nowNanos) {
        if (wrongChecksum) {
            WrongChecksums wrong = wrongChecksums.computeIfAbsent(host, any -> new WrongChecksums());
            wrong.count = Math.min(CONVINCING_CHECKSUMS, wrong.count + 1);
            wrong.atNanos = nowNanos;
        } else {
            wrongChecksums.remove(host);
        }
    }

    void tick(long nowNanos) {
        if (nowNanos >= lookNanos) {
            lookNanos = nowNanos + LOOK_NANOS;
            wrongChecksums.values().removeIf(wrong -> nowNanos - wrong.atNanos > CHECKSUM_MEMORY_NANOS);
            platformProblems.forEach(this::warn);
            found().forEach(this::warn);
        }
    }

    void describe(InspectedState state) {
        state.problems.addAll(platformProblems);
        state.problems.addAll(unreachable.values());
        state.problems.addAll(found());
        state.interfaces.addAll(platformInterfaces);
        discovery
                .connected()
                .forEach(device -> state.interfaces.addAll(device.connection().interfaces()));
    }

    private List<Problem> found() {
        List<Problem> problems = new ArrayList<>();
        mix().ifPresent(problems::add);
        discovery.connected().forEach(device -> {
            if (device.echoes().lacksCpuPort()) {
                problems.add(Problem.of(
                        "cpu-port",
                        device.name,
                        "It passes no packet to or from the controller, so no link or host can be found.",
                        "Start simple_switch_grpc with '-- --cpu-port " + Pipeconf.CPU_PORT
                                + "'. For a Tofino, compile the program with the chip's number of --pipes."));
            } else if (device.echoes().lacksQueues()) {
                problems.add(Problem.of(
                        "priority-queues",
                        device.name,
                        "It has fewer than " + Pipeconf.QUEUES + " queues, so all packets share its first. Transfers"
                                + " work, and the links' own queues still order them by DSCP.",
                        "Start simple_switch_grpc with '-- --priority-queues " + Pipeconf.QUEUES + "'."));
            }
        });
        discovery
                .ports()
                .filter(port -> port.up && port.shared)
                .forEach(port -> problems.add(Problem.of(
                        "shared-link",
                        port.toString(),
                        "A bridge joins this port to two or more other switch ports, so it carries no traffic.",
                        "Give each pair of switches a cable or a bridge of its own.")));
        wrongChecksums.entrySet().stream()
                .filter(host -> host.getValue().count >= CONVINCING_CHECKSUMS)
                .map(host -> host.getKey().name())
                .sorted()
                .forEach(host -> problems.add(Problem.of(
                        "offloads",
                        host,
                        "In the last minute it sent packets with wrong UDP checksums, which receivers drop."
                                + " Checksum offload on a veth does that.",
                        "On that host run 'merp queues' for its interface, or 'ethtool -K INTERFACE tx off'.")));
        return problems;
    }

    /** Its subject is a switch of the rarer kind. */
    private Optional<Problem> mix() {
        if (!discovery.isMixed()) {
            return Optional.empty();
        }
        Map<Boolean, List<String>> byFastPath = discovery
                .connected()
                .collect(Collectors.partitioningBy(
                        device -> device.connection().hasFastPath(),
                        Collectors.mapping(device -> device.name, Collectors.toList())));
        List<String> p4 = byFastPath.get(true);
        List<String> openFlow = byFastPath.get(false);
        return Optional.of(Problem.of(
                "mixed-switches",
                (p4.size() < openFlow.size() ? p4 : openFlow).get(0),
                "The network mixes P4 switches (" + p4.size() + ", such as " + p4.get(0) + ") and OpenFlow ones ("
                        + openFlow.size() + ", such as " + openFlow.get(0)
                        + "). Traffic is forwarded, but the controller schedules no flow.",
                "Give MERP switches of one kind only."));
    }

    private void warn(Problem problem) {
        if (warned.add(List.of(problem.kind, problem.subject))) {
            LOG.warn("{}", TextTables.printable(problem.subject + ": " + problem.text + " " + problem.cure));
        }
        if (warned.size() > MOST_WARNINGS_REMEMBERED) {
            warned.remove(warned.iterator().next());
        }
    }
}
