package org.merp.sim.merp;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.merp.core.flow.Priority;
import org.merp.experiment.scenario.Scenario;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.PriorityQueues;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.transport.protocol.Burst;
import org.merp.transport.protocol.TransportSettings;
import org.merp.transport.wire.HeaderCodec;

/** MERP as deployed: the production sender, receiver and scheduler, around the model of the switch pipeline. */
public final class MerpProtocol implements Protocol {
    // The least RTO, which must outlast a wait in full buffers. Simulated hosts have no jitter to allow for.
    private static final int MIN_RTO_ROUND_TRIPS = 10;
    private static final int MIN_RTO_BUFFERS = 2;

    private final Run run;
    private final Fabric fabric;
    private final TransportSettings settings;
    private final SimulatedSwitches switches;
    private final Map<String, SimulatedHost> hosts = new HashMap<>();

    public MerpProtocol(Run run) {
        this.run = run;
        Scenario scenario = run.scenario();
        int headerBytes = scenario.headerBytes().orElse(HeaderCodec.WIRE_BYTES);
        long rttNanos = run.fabricRttNanos(headerBytes);
        long slowestHostBps = scenario.network().hosts().stream()
                .mapToLong(scenario::hostRateBps)
                .min()
                .orElseThrow();
        long bufferNanos = Math.round(run.bufferBytes() * 8e9 / slowestHostBps);
        TransportSettings defaults = TransportSettings.defaults();
        settings = defaults.withHeaderBytes(headerBytes)
                .withLineRateBps(scenario.fastestHostRateBps())
                .withFabricRttNanos(rttNanos)
                .withJitterNanos(0)
                .withMinRtoNanos(MIN_RTO_ROUND_TRIPS * rttNanos + MIN_RTO_BUFFERS * bufferNanos)
                .withPeerTimeoutNanos(Math.max(defaults.peerTimeoutNanos(), 100 * rttNanos))
                .withRates(scenario.rates())
                .withFairness(scenario.fairness().orElse(defaults.fairness()));
        fabric = new Fabric(
                scenario.network(),
                run.clock(),
                link -> new PriorityQueues(
                        Priority.values().length, packet -> ((MerpPacket) packet).level(), run.bufferBytes()));
        switches = new SimulatedSwitches(run, fabric, settings);
    }

    @Override
    public Fabric fabric() {
        return fabric;
    }

    @Override
    public void start(SimFlow flow) {
        new MerpMessage(flow, run, this::start).startNext();
    }

    private void start(MerpMessage message, SimFlow piece, Burst.Place place) {
        SimulatedHost host = host(piece.source);
        MerpFlow flow =
                new MerpFlow(piece, message, run, fabric, switches, host, host(piece.destination), host.settings);
        Optional.ofNullable(place).ifPresent(flow.sender::setPlace);
        host.start(flow);
    }

    private SimulatedHost host(String name) {
        return hosts.computeIfAbsent(name, unknown -> {
            Port uplink = fabric.uplink(name);
            return new SimulatedHost(
                    run.clock(), uplink, settings.withLineRateBps(uplink.link().rateBps()));
        });
    }
}
