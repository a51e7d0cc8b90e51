package org.merp.testbed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.merp.core.flow.Urgency;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.result.TimelineChoice;
import org.merp.experiment.scenario.LinkFailure;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;
import org.merp.experiment.workload.StartOrder;
import org.merp.testbed.agent.AgentJob;
import org.merp.testbed.sandbox.SandboxPlan;
import org.merp.testbed.traffic.FlowAssignment;
import org.merp.transport.wire.HeaderCodec;

/** Writes the agent's jobs for one scenario. */
record AgentJobs(Scenario scenario, TestbedSetup setup) {
    private static final String WARM_UP_SIZES = "uniform:1:60KB";
    private static final double WARM_UP_LOAD = 0.6;
    private static final int WARM_UP_FLOWS = 400;
    private static final long WARM_UP_NANOS = 2_000_000_000;

    /** One that replays a trace. */
    AgentJob replay(String label, TestbedScheme scheme, List<Flow> trace, TimelineChoice watch) {
        Link port = switchEnd(watch.link());
        return new AgentJob(
                label,
                SandboxPlan.Host.of(network()),
                network().links().size(),
                hostRatesBps(),
                isFast(),
                scheme == TestbedScheme.TCP ? null : merp(scheme),
                setup.http(),
                orders(warmUp()),
                orders(trace),
                faults(),
                new AgentJob.Watch(
                        interfaceName(port), port.equals(watch.link()), watch.fromNanos(), watch.untilNanos()));
    }

    /** One that only describes the network. */
    AgentJob idle() {
        return new AgentJob(
                "",
                SandboxPlan.Host.of(network()),
                network().links().size(),
                hostRatesBps(),
                false,
                null,
                false,
                List.of(),
                List.of(),
                List.of(),
                null);
    }

    /** Of a full packet and its acknowledgement, on the longest store-and-forward path. */
    long fabricRttNanos() {
        return scenario.longestPath().roundTripNanos(Flow.PACKET_BYTES, HeaderCodec.WIRE_BYTES);
    }

    /** What a busy machine adds to a round trip: the waits of the hosts' threads, and of a switch's process. */
    long jitterNanos() {
        return isFast() ? 600_000 : 2_000_000;
    }

    /**
     * Whether the kernel forwards. A round trip is then shorter than a time slice or a collection, which the hosts must
     * be spared. Elsewhere they would take the cores from the switches.
     */
    boolean isFast() {
        return setup.switchKind() == SwitchKind.LINUX;
    }

    private Map<String, Long> hostRatesBps() {
        return network().hosts().stream().collect(Collectors.toMap(host -> host, scenario::hostRateBps));
    }

    private Network network() {
        return scenario.network();
    }

    private AgentJob.Merp merp(TestbedScheme scheme) {
        return new AgentJob.Merp(
                fabricRttNanos(),
                jitterNanos(),
                scenario.rates().alpha(),
                scenario.rates().theta(),
                scenario.fairness().orElse(Urgency.DEFAULT_FAIRNESS),
                scheme == TestbedScheme.MCP);
    }

    private List<Flow> warmUp() {
        return Scenario.builder()
                .topology(scenario.topology())
                .rateBps(scenario.rateBps())
                .uplinkRateBps(scenario.uplinkRateBps())
                .workload(WARM_UP_SIZES)
                .load(WARM_UP_LOAD)
                .count(WARM_UP_FLOWS)
                .build()
                .flows(0)
                .stream()
                .filter(flow -> flow.startNanos() < WARM_UP_NANOS)
                .toList();
    }

    private List<AgentJob.Fault> faults() {
        List<AgentJob.Fault> faults = new ArrayList<>();
        for (LinkFailure failure : scenario.failures()) {
            network().linksFrom(failure.a()).stream()
                    .filter(link -> link.to().equals(failure.b()))
                    .forEach(link -> faults.add(cut(link, failure.atNanos())));
        }
        setup.stopControllerNanos()
                .ifPresent(atNanos -> faults.add(new AgentJob.Fault(atNanos, AgentJob.Fault.Kind.STOP_CONTROLLER, "")));
        for (SwitchRestart restart : setup.restarts()) {
            faults.add(new AgentJob.Fault(restart.atNanos(), AgentJob.Fault.Kind.RESTART_SWITCH, restart.name()));
        }
        faults.sort(Comparator.comparingLong(AgentJob.Fault::atNanos));
        return faults;
    }

    /** BMv2 stops reading all its ports when one of them is taken down, so its cable only goes silent. */
    private AgentJob.Fault cut(Link link, long atNanos) {
        return !setup.switchKind().reportsPortStatus()
                ? new AgentJob.Fault(
                        atNanos,
                        AgentJob.Fault.Kind.SILENCE_LINK,
                        interfaceName(link) + " " + interfaceName(link.reverse()))
                : new AgentJob.Fault(atNanos, AgentJob.Fault.Kind.CUT_LINK, interfaceName(switchEnd(link)));
    }

    /** The link if it leaves a switch, and else its reverse, which does. */
    private Link switchEnd(Link link) {
        return network().isHost(link.from()) ? link.reverse() : link;
    }

    private static String interfaceName(Link link) {
        return SandboxPlan.interfaceName(link.from(), link.fromPort());
    }

    private static List<FlowAssignment> orders(List<Flow> flows) {
        IntFunction<List<Integer>> after = StartOrder.awaitedPlaces(flows);
        List<FlowAssignment> orders = new ArrayList<>();
        for (Flow flow : flows) {
            orders.add(new FlowAssignment(
                    flow.src(),
                    flow.dst(),
                    flow.sizeBytes(),
                    flow.startNanos(),
                    flow.deadlineNanos().orElse(0),
                    after.apply(orders.size())));
        }
        return orders;
    }
}
