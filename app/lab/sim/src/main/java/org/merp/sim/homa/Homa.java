package org.merp.sim.homa;

import java.util.HashMap;
import java.util.Map;
import org.merp.sim.engine.Fabric;
import org.merp.sim.engine.Protocol;
import org.merp.sim.engine.Run;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.ActionPacket;
import org.merp.sim.segment.Segments;

/** Homa (Montazeri and others, SIGCOMM 2018). A flow is one message. */
public final class Homa implements Protocol {
    /** A packet may wait long in a low queue, so silence counts as loss only after this, and two full buffers. */
    private static final int TIMEOUT_ROUND_TRIPS = 10;

    final Run run;
    final int headerBytes;
    final long rttNanos;
    final long timeoutNanos;
    final HomaPriorities priorities;

    private final Fabric fabric;
    private final Map<String, HomaHost> hosts = new HashMap<>();

    public Homa(Run run) {
        this.run = run;
        headerBytes = run.scenario().headerBytes().orElse(Segments.TCP_HEADER_BYTES);
        rttNanos = run.fabricRttNanos(headerBytes);
        timeoutNanos = TIMEOUT_ROUND_TRIPS * rttNanos
                + Math.round(2 * run.bufferBytes() * 8e9 / run.scenario().slowestRateBps());
        priorities = new HomaPriorities(run.flows(), Math.round(run.scenario().fastestHostRateBps() / 8e9 * rttNanos));
        fabric = ActionPacket.fabric(run, HomaPriorities.LEVELS);
    }

    @Override
    public Fabric fabric() {
        return fabric;
    }

    @Override
    public void start(SimFlow flow) {
        new HomaMessage(this, flow, host(flow.source), host(flow.destination)).start();
    }

    private HomaHost host(String name) {
        return hosts.computeIfAbsent(name, any -> new HomaHost(this, fabric.uplink(name)));
    }
}
