package org.merp.testbed;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.scenario.Setting;
import org.merp.experiment.topology.EvenSpread;
import org.merp.experiment.topology.HostPaths;
import org.merp.experiment.workload.Flow;
import org.merp.testbed.agent.AgentOutcome;
import org.merp.text.QuantityText;

/** What rate a machine holds: estimated before a run, and judged after it. */
final class MachineCapacity {
    private static final List<Integer> KILOBITS = List.of(
            100_000, 80_000, 50_000, 40_000, 30_000, 20_000, 15_000, 10_000, 8000, 5000, 4000, 3000, 2000, 1000);

    /** The kernel forwards so cheaply that the hosts set the limit. Their work on a packet is this many forwardings. */
    private static final int HOSTS_FORWARDINGS = 12;

    private static final int MOST_PROCESS_KILOBITS = 20_000;
    private static final int LEAST_KILOBITS = 600;
    private static final int FLOWS_PER_SECOND = 200;
    private static final double TOLERATED_BACKLOG_SHARE = 0.03;
    private static final double TOLERATED_CPU_SHARE = 0.5;
    private static final int TOLERATED_LATE_PACKETS = 8;
    private static final long TOLERATED_LATE_NANOS = 2_000_000;

    private MachineCapacity() {}

    /**
     * The highest round rate of the hosts' links at which the switches could forward all-to-all traffic that fills the
     * busiest link, and the agent could start the scenario's flows. It depends on nothing measured, so a command always
     * gets the same. A topology file keeps its own rates if the machine holds them.
     */
    static long rateBps(Scenario scenario, SwitchKind kind) {
        OptionalLong statedBps = scenario.topology().statedRateBps();
        if (statedBps.isPresent() && statedBps.getAsLong() <= 1000L * KILOBITS.get(0) && holds(scenario, kind)) {
            return statedBps.getAsLong();
        }
        return 1000L
                * KILOBITS.stream()
                        .filter(rate -> kind == SwitchKind.LINUX || rate <= MOST_PROCESS_KILOBITS)
                        .filter(rate ->
                                holds(scenario.toBuilder().rateBps(1000L * rate).build(), kind))
                        .findFirst()
                        .orElse(LEAST_KILOBITS);
    }

    /** A sentence for the user if the machine did not keep up with a run. */
    static Optional<String> warning(String run, long rateBps, AgentOutcome.Strain strain) {
        List<String> signs = new ArrayList<>();
        if (strain.backloggedShare() > TOLERATED_BACKLOG_SHARE) {
            signs.add(String.format(
                    Locale.ROOT, "the switches were behind for %.0f%% of it", strain.backloggedShare() * 100));
        }
        if (strain.cpuShare() > TOLERATED_CPU_SHARE) {
            signs.add(String.format(Locale.ROOT, "the switches took %.0f%% of their cores", strain.cpuShare() * 100));
        }
        if (strain.lateStartNanos()
                > Math.max(TOLERATED_LATE_NANOS, TOLERATED_LATE_PACKETS * Flow.PACKET_BYTES * 8e9 / rateBps)) {
            signs.add("1 flow in 100 started " + QuantityText.time((double) strain.lateStartNanos()) + " late or more");
        }
        return signs.isEmpty()
                ? Optional.empty()
                : Optional.of("The machine did not hold " + QuantityText.exactRate(rateBps) + "bit/s in the " + run
                        + " run: " + String.join(", and ", signs) + ". Use a quiet machine or a lower --rate.");
    }

    private static boolean holds(Scenario scenario, SwitchKind kind) {
        double share = Math.min(2, Runtime.getRuntime().availableProcessors()) / 2.0;
        return forwardingsPerSecond(scenario, kind) <= share * kind.forwardingsPerSecond
                && scenario.rateBps() <= share * mostBpsForFlows(scenario);
    }

    /**
     * How many packets the switches forward in a second, when all-to-all traffic fills the busiest link. For the
     * kernel's switch it counts the hosts' work too, and only the hosts that the scenario uses.
     */
    private static double forwardingsPerSecond(Scenario scenario, SwitchKind kind) {
        Network network = scenario.network();
        Set<String> sources = Set.copyOf(network.hosts());
        Set<String> destinations = sources;
        if (kind == SwitchKind.LINUX) {
            List<Flow> flows = scenario.flows(scenario.seeds().get(0));
            sources = flows.stream().map(Flow::src).collect(Collectors.toSet());
            destinations = flows.stream().map(Flow::dst).collect(Collectors.toSet());
        }
        EvenSpread spread = new EvenSpread(network);
        spread.addAllPairs(sources, destinations);
        HostPaths paths = new HostPaths(network);
        double forwardings = 0;
        for (String source : sources) {
            for (String destination : Sets.difference(destinations, Set.of(source))) {
                forwardings += paths.between(source, destination).get(0).links().size()
                        - 1
                        + (kind == SwitchKind.LINUX ? HOSTS_FORWARDINGS : 0);
            }
        }
        Map.Entry<Link, Double> busiest = spread.busiest();
        return forwardings * busiest.getKey().rateBps() / (busiest.getValue() * Flow.PACKET_BYTES * 8);
    }

    /** Generated flows come faster as the rate rises. Listed ones keep their times. */
    private static double mostBpsForFlows(Scenario scenario) {
        if (!scenario.settings().containsKey(Setting.LOAD.key())
                && !scenario.settings().containsKey(Setting.ARRIVALS.key())) {
            return Double.POSITIVE_INFINITY;
        }
        List<Flow> sample = scenario.toBuilder().count(1000).build().flows(1);
        double seconds = sample.get(sample.size() - 1).startNanos() / 1e9;
        return (double) scenario.rateBps() * FLOWS_PER_SECOND * seconds / sample.size();
    }
}
