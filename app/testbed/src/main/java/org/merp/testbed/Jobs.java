package org.merp.testbed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.merp.core.flow.Urgency;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.core.network.Path;
import org.merp.experiment.result.LinkWatch;
import org.merp.experiment.scenario.LinkFailure;
import org.merp.experiment.scenario.Scenario;
import org.merp.experiment.workload.Flow;
import org.merp.testbed.agent.Job;
import org.merp.testbed.sandbox.Plan;
import org.merp.testbed.traffic.Order;
import org.merp.transport.wire.HeaderCodec;

/** Writes the agent's jobs for one scenario. */
record Jobs(Scenario scenario, Setup setup) {
    private static final String WARM_UP_SIZES = "uniform:1:60KB";
    private static final double WARM_UP_LOAD = 0.6;
    private static final int WARM_UP_FLOWS = 400;
    private static final long WARM_UP_NANOS = 2_000_000_000;

    /** One that replays a trace. */
    Job replay(String label, Scheme scheme, List<Flow> trace, LinkWatch watch) {
        Link port = switchEnd(watch.link());
        return new Job(
                label,
                Plan.Host.of(network()),
                network().links().size(),
                scenario.rateBps(),
                scheme == Scheme.TCP ? null : merp(scheme),
                orders(warmUp()),
                orders(trace),
                faults(),
                new Job.Watch(interfaceName(port), port.equals(watch.link()), watch.fromNanos(), watch.untilNanos()));
    }

    /** One that only describes the network. */
    Job idle() {
        return new Job(
                "",
                Plan.Host.of(network()),
                network().links().size(),
                scenario.rateBps(),
                null,
                List.of(),
                List.of(),
                List.of(),
                null);
    }

    /** Of a full packet and its acknowledgement, on the longest store-and-forward path. */
    long fabricRttNanos() {
        return new Path(Paths.longest(network())).roundTripNanos(Flow.PACKET_BYTES, HeaderCodec.WIRE_BYTES);
    }

    private Network network() {
        return scenario.network();
    }

    private Job.Merp merp(Scheme scheme) {
        return new Job.Merp(
                fabricRttNanos(),
                scenario.rates().alpha(),
                scenario.rates().theta(),
                scenario.fairness().orElse(Urgency.DEFAULT_FAIRNESS),
                scheme == Scheme.MCP);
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

    private List<Job.Fault> faults() {
        List<Job.Fault> faults = new ArrayList<>();
        for (LinkFailure failure : scenario.failures()) {
            network().linksFrom(failure.a()).stream()
                    .filter(link -> link.to().equals(failure.b()))
                    .forEach(link -> faults.add(cut(link, failure.atNanos())));
        }
        setup.stopControllerNanos()
                .ifPresent(atNanos -> faults.add(new Job.Fault(atNanos, Job.Fault.Kind.STOP_CONTROLLER, "")));
        for (SwitchRestart restart : setup.restarts()) {
            faults.add(new Job.Fault(restart.atNanos(), Job.Fault.Kind.RESTART_SWITCH, restart.name()));
        }
        faults.sort(Comparator.comparingLong(Job.Fault::atNanos));
        return faults;
    }

    /** BMv2 stops reading all its ports when one of them is taken down, so its cable only goes silent. */
    private Job.Fault cut(Link link, long atNanos) {
        return setup.switchKind() == SwitchKind.BMV2
                ? new Job.Fault(
                        atNanos, Job.Fault.Kind.SILENCE_LINK, interfaceName(link) + " " + interfaceName(link.reverse()))
                : new Job.Fault(atNanos, Job.Fault.Kind.CUT_LINK, interfaceName(switchEnd(link)));
    }

    /** The link if it leaves a switch, and else its reverse, which does. */
    private Link switchEnd(Link link) {
        return network().isHost(link.from()) ? link.reverse() : link;
    }

    private static String interfaceName(Link link) {
        return Plan.interfaceName(link.from(), link.fromPort());
    }

    private static List<Order> orders(List<Flow> flows) {
        return flows.stream()
                .map(flow -> new Order(
                        flow.src(),
                        flow.dst(),
                        flow.sizeBytes(),
                        flow.startNanos(),
                        flow.deadlineNanos().orElse(0)))
                .toList();
    }
}
