package org.merp.sim.merp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.Priority;
import org.merp.core.scheduler.FlowRule;
import org.merp.core.scheduler.RuleChange;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.model.FastPathPort;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.Scenario;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.Run;
import org.merp.transport.pipeline.PortProfile;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.wire.Header;

/** All the switches of a run: P4 switches with the fast path, or OpenFlow ones that cannot touch the header. */
final class SimulatedSwitches {
    private static final class Installed {
        final FlowRule rule;

        /** Null if the rule leaves the path alone. */
        final Port[] route;

        Installed(FlowRule rule, Port[] route) {
            this.rule = rule;
            this.route = route;
        }
    }

    private final Fabric fabric;
    private final Map<FlowKey, Installed> rules = new HashMap<>();

    /** Whether MERP chooses paths. If not, packets keep the routes that the fabric gave them. */
    private final boolean memr;

    /** Null on OpenFlow switches. */
    private final FastPathPort[] pipelines;

    /** Empty if the controller is off. */
    private final List<SimulatedControlPlane> shards = new ArrayList<>();

    SimulatedSwitches(Run run, Fabric fabric, TransportSettings settings) {
        this.fabric = fabric;
        memr = run.scenario().routing().orElse(Routing.MEMR) == Routing.MEMR;
        pipelines = run.scenario().fastPath()
                ? fabric.ports().stream()
                        .map(port -> new FastPathPort(
                                new PortProfile(
                                        port.link().rateBps(),
                                        settings.lineRateBps(),
                                        settings.fabricRttNanos(),
                                        1,
                                        settings.rates()),
                                QueueMap.DEFAULT))
                        .toArray(FastPathPort[]::new)
                : null;
        while (run.scenario().controlDelayNanos().isPresent()
                && shards.size() < run.scenario().shards()) {
            shards.add(new SimulatedControlPlane(
                    run, fabric, scheduling(run.scenario(), settings), settings.headerBytes(), this::install, shards));
        }
    }

    private SchedulerSettings scheduling(Scenario scenario, TransportSettings hosts) {
        return SchedulerSettings.defaults()
                .withRates(scenario.rates())
                .withFairness(hosts.fairness())
                .withFastPath(scenario.fastPath())
                .withControlDelayNanos(scenario.controlDelayNanos().orElseThrow())
                .withRouting(memr ? SchedulerSettings.Routing.MEMR : SchedulerSettings.Routing.ECMP);
    }

    void forward(MerpPacket packet) {
        if (packet.forward && packet.hop() == 1 && memr && pipelines != null) {
            Port[] labelled = packet.transfer.route(packet.header.urgency);
            packet.reroute(labelled == null ? packet.route() : labelled);
        }
        if (packet.forward && packet.hop() == 1 && !shards.isEmpty()) {
            if (packet.header.has(Header.REPORT)) {
                shards.get(0).homeOf(packet.flow.source).copy(packet);
            }
            Installed installed = rules.get(packet.flow.key);
            if (installed != null) {
                apply(installed, packet);
            }
        }
        if (pipelines != null) {
            Port egress = packet.route()[packet.hop()];
            packet.priority = pipelines[egress.index()].process(
                    packet.header, (int) fabric.clock().nowNanos());
        }
    }

    private void apply(Installed installed, MerpPacket packet) {
        if (installed.route != null) {
            packet.reroute(installed.route);
        }
        if (pipelines != null) {
            FastPathPort.apply(installed.rule, packet.header);
        } else if (packet.priority == Priority.MIDDLE) {
            packet.priority = installed.rule.queue();
        }
    }

    private void install(RuleChange change) {
        change.after()
                .ifPresentOrElse(
                        rule -> rules.put(
                                change.key(),
                                new Installed(rule, memr && rule.pinsPath() ? fabric.route(rule.path()) : null)),
                        () -> rules.remove(change.key()));
    }
}
